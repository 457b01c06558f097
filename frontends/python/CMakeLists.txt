execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS NOMINSIZE ${sources})
target_include_directories(_core PRIVATE "${PROJECT_SOURCE_DIR}")
target_compile_definitions(_core PRIVATE HORNBOOK_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE hornbook::hornbook)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY hornbook)

if(SKBUILD)
  set_target_properties(_core hornbook PROPERTIES INSTALL_RPATH "$ORIGIN")
  install(TARGETS _core hornbook DESTINATION hornbook COMPONENT python)
  # Z3 is loaded and not linked, so no tool that mends wheels would find it.
  file(REAL_PATH "${HORNBOOK_z3}" z3)
  install(FILES "${z3}" DESTINATION hornbook RENAME libz3.so.4 COMPONENT python)
  hornbook_notices(hornbook/notices python ${hornbook_held} bsd=libbsd0 bz2=libbz2-1.0 crypto=libssl3 md=libmd0
                   minizip=libminizip1 tinfo=libtinfo6 z3=libz3-4)
  file(GLOB notices "${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE")
  install(FILES ${notices} DESTINATION hornbook/notices RENAME nanobind COMPONENT python)
else()
  # With these, this folder of the build can go on PYTHONPATH.
  file(GLOB package CONFIGURE_DEPENDS hornbook/*.py hornbook/*.pyi hornbook/py.typed)
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/hornbook")
  foreach(path IN LISTS package ITEMS "${PROJECT_BINARY_DIR}/hornbook")
    get_filename_component(name "${path}" NAME)
    file(CREATE_LINK "${path}" "${CMAKE_CURRENT_BINARY_DIR}/hornbook/${name}" SYMBOLIC)
  endforeach()
endif()
