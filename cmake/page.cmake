# Builds the files of web/page into the program, as string literals.
file(GLOB page_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/web/page/*")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
set(page_cases "")
foreach(path IN LISTS page_files)
  get_filename_component(name "${path}" NAME)
  file(READ "${path}" content)
  string(APPEND page_cases "  if (name == \"/${name}\") return R\"hornbook(${content})hornbook\";\n")
endforeach()
file(CONFIGURE OUTPUT page_files.cpp @ONLY CONTENT [[
#include "web/routes.hpp"

std::string_view hornbook::page_file(std::string_view name) {
@page_cases@  return {};
}
]])
target_sources(hornbook_web PRIVATE "${PROJECT_BINARY_DIR}/page_files.cpp")
