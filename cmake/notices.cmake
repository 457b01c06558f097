# Their licences ask that a program which holds their code carries their notices. Each is a library's name, and the
# Debian package that has its notice.
set(hornbook_held boost=libboost1.*-dev cadical=libcadical-dev cli11=libcli11-dev edit=libedit-dev expat=libexpat1-dev
                  fmt=libfmt-dev hwy=libhwy-dev md4c=libmd4c-dev nlohmann-json=nlohmann-json3-dev spdlog=libspdlog-dev
                  utf8proc=libutf8proc-dev xlsxwriter=libxlsxwriter-dev xxhash=libxxhash-dev zip=libzip-dev)

# The further arguments are as in hornbook_held.
function(hornbook_notices destination component)
  foreach(held IN LISTS ARGN)
    string(REGEX REPLACE "=.*" "" library "${held}")
    string(REGEX REPLACE ".*=" "" package "${held}")
    file(GLOB notice "/usr/share/doc/${package}/copyright")
    if(notice)
      list(GET notice -1 notice)
      install(FILES "${notice}" DESTINATION "${destination}" RENAME ${library} COMPONENT ${component})
    else()
      install(CODE "message(STATUS \"No licence notice was found for ${library}; add it before passing this on\")"
              COMPONENT ${component})
    endif()
  endforeach()
endfunction()
