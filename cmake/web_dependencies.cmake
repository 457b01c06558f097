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
             PkgConfig::md4c PkgConfig::utf8proc)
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
add_library(hornbook::dependencies ALIAS hornbook_others)
