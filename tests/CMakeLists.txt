find_package(GTest REQUIRED)
include(GoogleTest)

function(hornbook_tests name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_compile_definitions(${name} PRIVATE HORNBOOK_SOURCE="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)  # builds much sooner
  target_link_libraries(${name} PRIVATE hornbook::hornbook GTest::gtest_main)
  gtest_discover_tests(${name} DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
endfunction()

file(GLOB unit_sources CONFIGURE_DEPENDS */*_test.cpp helpers/*.cpp)
list(FILTER unit_sources EXCLUDE REGEX "/api/library_test.cpp$")
hornbook_tests(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE hornbook_rules_lang_editing)
hornbook_tests(library_tests api/library_test.cpp stored/header_1.cpp stored/header_2.cpp)
set_target_properties(library_tests PROPERTIES UNITY_BUILD OFF)
add_executable(run_json api/run_json.cpp)
target_link_libraries(run_json PRIVATE hornbook::hornbook)

# The distribution's Python, since that is the one with the distribution's packages.
find_program(HORNBOOK_PYTHON python3 HINTS /usr/bin REQUIRED)
function(hornbook_script name script)
  set(environment "HORNBOOK_BUILD=${PROJECT_BINARY_DIR}" "HORNBOOK_SANITIZE=${HORNBOOK_SANITIZE}"
                  "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/helpers" ${ARGN})
  add_test(NAME ${name} COMMAND "${HORNBOOK_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77 ENVIRONMENT "${environment}")
endfunction()
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
foreach(script IN LISTS scripts)
  if(script MATCHES /python/)
    continue()
  endif()
  hornbook_script(${script} ${script})
  if(script MATCHES /page/)
    hornbook_script(${script}:published ${script} HORNBOOK_PUBLISHED=1)
  endif()
endforeach()

if(HORNBOOK_BINDINGS)
  set(environment "HORNBOOK_BUILD=${PROJECT_BINARY_DIR}" "HORNBOOK_SANITIZE=${HORNBOOK_SANITIZE}"
                  "PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/helpers"
                  "PYTHONPYCACHEPREFIX=${PROJECT_SOURCE_DIR}/.cache/bytecode")
  if(HORNBOOK_SANITIZE MATCHES address)
    # Python itself is not built with the sanitizer, and keeps much until it exits.
    execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so
                    OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND environment "LD_PRELOAD=${runtime}" ASAN_OPTIONS=detect_leaks=0)
  endif()
  list(FILTER scripts INCLUDE REGEX /python/)
  foreach(script IN LISTS scripts)
    add_test(NAME ${script} COMMAND "${Python_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
    set_tests_properties(${script} PROPERTIES TIMEOUT 1500 ENVIRONMENT "${environment}")
  endforeach()
endif()
