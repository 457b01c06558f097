cmake_minimum_required(VERSION 3.22)
if(SKBUILD)
  find_program(HORNBOOK_any_compiler NAMES c++ g++ clang++)
  if(NOT HORNBOOK_any_compiler AND NOT DEFINED ENV{CXX})
    message(FATAL_ERROR "Hornbook needs a C++ compiler. On Debian or Ubuntu, run:\n  sudo apt-get install g++\n")
  endif()
endif()
project(hornbook VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "An expert system shell that explains every answer")

option(HORNBOOK_TESTS "Build the tests" OFF)
option(HORNBOOK_BENCH "Build the benchmarks" OFF)
option(HORNBOOK_BINDINGS "Build the Python module" OFF)
option(HORNBOOK_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(HORNBOOK_UNITY "Compile each folder as one unit, which is faster from scratch and slower after an edit" ON)
option(HORNBOOK_WERROR "Turn on the compiler's warnings, as errors" OFF)
set(HORNBOOK_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)
include(cmake/embed.cmake)
include(cmake/notices.cmake)

# The layers of docs/architecture.md. The build fails if a folder includes from one that it does not use.
set(hornbook_apart rules_lang/lint rules_lang/editing engine/slices explain/verify analysis/graph)  # They are no part of their parents.
set(core support kb engine explain)
set(tools ${core} rules_lang rules_lang/lint io analysis/graph)
hornbook_folder(support OPTIMISE 3 PACKAGES PkgConfig::utf8proc PkgConfig::md4c nlohmann_json::nlohmann_json)
hornbook_embed(hornbook_support support/messages/catalogue.hpp catalogue_files NAME_WE support/messages/*.messages)
hornbook_folder(kb OPTIMISE 2 USES support PACKAGES Boost::headers)
hornbook_folder(rules_lang OPTIMISE 2 USES support kb rules_lang/lint STAGES typed lower syntax check PACKAGES Boost::headers)
hornbook_folder(rules_lang/lint USES support kb rules_lang/typed rules_lang/syntax rules_lang/check)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(hornbook_rules_lang PRIVATE --param=max-inline-insns-auto=30)  # as -O3 has it, for the parser
endif()
hornbook_folder(engine OPTIMISE 2 USES support kb)
hornbook_folder(engine/slices USES support kb engine rules_lang/typed rules_lang/lower PACKAGES Boost::headers)
hornbook_folder(explain USES support kb engine)
hornbook_folder(io USES ${core} rules_lang rules_lang/lint engine/slices STAGES facts formats)
hornbook_folder(explain/verify USES ${core} io/facts rules_lang/syntax)
hornbook_folder(analysis/graph OPTIMISE 2 USES support kb)
target_include_directories(hornbook_analysis_graph SYSTEM PRIVATE ${highway_INCLUDE_DIRS})
# Highway's assertions would need its library, and the two targets are too like others to be worth compiling.
target_compile_definitions(hornbook_analysis_graph PRIVATE HWY_IS_DEBUG_BUILD=0
                           "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL)")
hornbook_folder(batch OPTIMISE 2 USES ${tools})
hornbook_folder(analysis USES ${tools} batch STAGES solvers search need solve check diff sweep test)
target_include_directories(hornbook_analysis SYSTEM PRIVATE "${HORNBOOK_z3_header}")
target_compile_definitions(hornbook_analysis PRIVATE HORNBOOK_Z3_FILE="${HORNBOOK_z3}")
set_source_files_properties(analysis/solvers/${hornbook_unused_solver}.cpp PROPERTIES HEADER_FILE_ONLY ON)
hornbook_folder(consult USES ${tools} analysis STAGES letter)
set(library ${tools} engine/slices explain/verify batch analysis consult)
hornbook_folder(api USES ${library})
hornbook_embed(hornbook_api api/openapi.hpp openapi_parts NAME_WE api/*.json)
list(APPEND library api)
# Highway includes the first again for each instruction set, and the second has Spirit's headers to itself. The third
# brings in the public names, which would hide the inner ones.
set_source_files_properties(analysis/graph/vectors.cpp rules_lang/syntax/parser.cpp api/hornbook.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(analysis/graph/vectors.cpp rules_lang/syntax/parser.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

add_library(hornbook_library STATIC)
add_library(hornbook::hornbook ALIAS hornbook_library)
set_target_properties(hornbook_library PROPERTIES OUTPUT_NAME hornbook EXPORT_NAME hornbook)
foreach(folder IN LISTS library)
  string(MAKE_C_IDENTIFIER "${folder}" folder)
  target_sources(hornbook_library PRIVATE $<TARGET_OBJECTS:hornbook_${folder}>)
endforeach()
target_compile_features(hornbook_library PUBLIC cxx_std_20)
target_include_directories(hornbook_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/api>
                                                   $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(hornbook_library PRIVATE hornbook::dependencies)

# A project that embeds Hornbook gets the library alone.
if(PROJECT_IS_TOP_LEVEL)
  hornbook_folder(frontends/http USES ${library} PACKAGES Boost::headers)
  hornbook_embed(hornbook_frontends_http frontends/http/routes.hpp page_files NAME
                 frontends/page/*.js frontends/page/*.html frontends/page/*.css frontends/page/*.svg)
  hornbook_folder(rules_lang/editing USES ${tools})
  hornbook_folder(frontends/lsp USES ${library} rules_lang/editing)
  hornbook_folder(frontends/cli USES ${library} rules_lang/editing frontends/http frontends/lsp
                  PACKAGES CLI11::CLI11 spdlog::spdlog PkgConfig::libedit)
  target_compile_definitions(hornbook_frontends_cli PRIVATE HORNBOOK_VERSION="${PROJECT_VERSION}")

  add_executable(hornbook)
  target_link_libraries(hornbook PRIVATE hornbook_frontends_cli hornbook_frontends_http hornbook_frontends_lsp
                                         hornbook_rules_lang_editing hornbook::hornbook)
  include(cmake/install.cmake)
  if(HORNBOOK_BINDINGS)
    add_subdirectory(frontends/python python)
  endif()
  if(HORNBOOK_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
  if(HORNBOOK_BENCH)
    add_subdirectory(bench)
  endif()
  if(HORNBOOK_FUZZ)
    add_subdirectory(tests/fuzz)
  endif()
endif()
