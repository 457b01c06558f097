# Their licences ask that a program which holds their code carries their notices.
set(hornbook_held libboost1.*-dev libcadical-dev libcli11-dev libedit-dev libfmt-dev libhwy-dev nlohmann-json3-dev
                  libmd4c-dev libspdlog-dev libutf8proc-dev libxxhash-dev libzip-dev libexpat1-dev libxlsxwriter-dev)

# The further arguments are Debian's packages.
function(hornbook_notices destination component)
  foreach(package IN LISTS ARGN)
    string(REGEX REPLACE "^lib|(1\\.\\*|[13])?-dev$|-4$|-1\\.0$|[016]$" "" library "${package}")
    string(REPLACE ssl3 crypto library "${library}")  # the part of it that libzip needs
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
