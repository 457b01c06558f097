# Builds the files that match the patterns into a target as string literals.
# `function`, declared in `header`, maps each name to its text.
function(hornbook_embed target header function name_part)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(entries "")
  foreach(path IN LISTS files)
    get_filename_component(name "${path}" ${name_part})
    file(READ "${path}" content)
    string(APPEND entries "      {\"${name}\", R\"hornbook(${content})hornbook\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${function}.cpp @ONLY CONTENT [[
#include "@header@"

const std::map<std::string_view, std::string_view>& hornbook::@function@() {
  static const std::map<std::string_view, std::string_view> files{
@entries@  };
  return files;
}
]])
  target_sources(${target} PRIVATE "${PROJECT_BINARY_DIR}/${function}.cpp")
endfunction()
