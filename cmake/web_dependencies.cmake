# In place of dependencies.cmake, for Emscripten. Libraries that are only headers are this machine's own, and the
# others are compiled from what scripts/web-sources has unpacked.
enable_language(C)
set(sources "${PROJECT_SOURCE_DIR}/.cache/sources")

# All of /usr/include would bring the wrong C library along.
set(headers "${PROJECT_BINARY_DIR}/headers")
file(GLOB wanted /usr/include/boost /usr/include/CLI /usr/include/fmt /usr/include/hwy /usr/include/nlohmann
                 /usr/include/spdlog /usr/include/xxhash.h /usr/include/z3*.h)
file(MAKE_DIRECTORY "${headers}")
foreach(path IN LISTS wanted)
  get_filename_component(name "${path}" NAME)
  file(CREATE_LINK "${path}" "${headers}/${name}" SYMBOLIC)
endforeach()
include_directories(SYSTEM "${headers}" "${sources}/utf8proc" "${sources}/md4c/src" "${sources}/cadical/src")
add_compile_definitions(FMT_HEADER_ONLY BOOST_SPIRIT_X3_NO_RTTI BOOST_NO_CXX98_FUNCTION_BASE)
foreach(name Boost::headers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog PkgConfig::libedit
             PkgConfig::md4c PkgConfig::utf8proc PkgConfig::libzip PkgConfig::expat PkgConfig::xlsxwriter)
  add_library(${name} INTERFACE IMPORTED)
endforeach()
set(HORNBOOK_z3_header "${headers}")
set(hornbook_unused_solver no_solver)

file(GLOB cadical "${sources}/cadical/src/*.cpp")
list(FILTER cadical EXCLUDE REGEX "/(c?cadical|mobical|ipasir)\\.cpp$")
add_library(hornbook_others STATIC "${sources}/utf8proc/utf8proc.c" "${sources}/md4c/src/md4c.c" ${cadical})
set_target_properties(hornbook_others PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS ON)
set_source_files_properties("${sources}/cadical/src/internal.cpp" "${sources}/cadical/src/probe.cpp"
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # Their names clash with others'.
target_compile_definitions(hornbook_others PRIVATE NBUILD QUIET NCONTRACTS NTRACING NUNLOCKED)
target_compile_options(hornbook_others PRIVATE -Oz -w)

# For workbooks. Expat and libzip have to look at the system, so their own builds do that.
function(hornbook_add_workbook_libraries)
  set(CMAKE_UNITY_BUILD OFF)
  set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
  foreach(part BUILD_SHARED_LIBS BUILD_TOOLS BUILD_REGRESS BUILD_EXAMPLES BUILD_DOC LIBZIP_DO_INSTALL ENABLE_COMMONCRYPTO ENABLE_GNUTLS
               ENABLE_MBEDTLS ENABLE_OPENSSL ENABLE_BZIP2 ENABLE_LZMA ENABLE_ZSTD EXPAT_SHARED_LIBS EXPAT_BUILD_TOOLS
               EXPAT_BUILD_EXAMPLES EXPAT_BUILD_TESTS EXPAT_BUILD_DOCS EXPAT_BUILD_PKGCONFIG EXPAT_ENABLE_INSTALL)
    set(${part} OFF CACHE BOOL "")
  endforeach()
  file(GLOB zlib "${sources}/zlib/*.c")
  list(FILTER zlib EXCLUDE REGEX "/gz[a-z]*\\.c$")
  add_library(hornbook_zlib STATIC ${zlib})
  add_library(ZLIB::ZLIB INTERFACE IMPORTED)  # libzip exports what it links, unless that is imported.
  target_include_directories(ZLIB::ZLIB INTERFACE "${sources}/zlib")
  set(ZLIB_INCLUDE_DIR "${sources}/zlib")
  set(ZLIB_LIBRARY hornbook_zlib)
  add_subdirectory("${sources}/libzip" libzip EXCLUDE_FROM_ALL)
  add_subdirectory("${sources}/expat/expat" expat EXCLUDE_FROM_ALL)
  set(writer "${sources}/libxlsxwriter")
  file(GLOB writing "${writer}/src/*.c")
  add_library(hornbook_xlsxwriter STATIC ${writing} "${writer}/third_party/minizip/ioapi.c" "${writer}/third_party/minizip/zip.c"
                                         "${writer}/third_party/tmpfileplus/tmpfileplus.c")
  target_include_directories(hornbook_xlsxwriter SYSTEM PUBLIC "${writer}/include")
  target_compile_definitions(hornbook_xlsxwriter PRIVATE USE_NO_MD5 NOCRYPT NOUNCRYPT USE_FILE32API)
  target_link_libraries(hornbook_xlsxwriter PUBLIC ZLIB::ZLIB)
  include_directories(SYSTEM "${sources}/libzip/lib" "${PROJECT_BINARY_DIR}/libzip" "${sources}/expat/expat/lib" "${writer}/include" "${sources}/zlib")
endfunction()
hornbook_add_workbook_libraries()
foreach(library zip expat hornbook_xlsxwriter hornbook_zlib)
  target_compile_options(${library} PRIVATE -Os -w)
  target_link_libraries(hornbook_others PUBLIC ${library})
endforeach()
add_library(hornbook::dependencies ALIAS hornbook_others)
