include(GNUInstallDirs)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

find_program(HORNBOOK_CCACHE ccache)
if(HORNBOOK_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With relative paths, the build of a wheel finds what `build` has compiled.
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}"
      "CCACHE_SLOPPINESS=pch_defines,time_macros" "${HORNBOOK_CCACHE}")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_UNITY_BUILD ${HORNBOOK_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_compile_options(-Werror=switch-enum)
if(HORNBOOK_WERROR)  # Looking for these takes a twentieth of a build's time.
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these wrongly inside std::string and std::variant (its bugs 105329 and 80635).
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
  # Else it spends a tenth of its time on collecting garbage. The second lets ccache see the precompiled header.
  add_compile_options(--param=ggc-min-heapsize=800000 -fpch-preprocess)
endif()
if(EMSCRIPTEN)
  # The last two spare the code that would tidy up after a lack of memory, which the
  # module does not survive anyway.
  set(small -fno-rtti -fno-threadsafe-statics -fno-c++-static-destructors -fnew-infallible -D_LIBCPP_HAS_NO_EXCEPTIONS)
  add_compile_options(-flto "$<$<COMPILE_LANGUAGE:CXX>:-fwasm-exceptions;${small}>")
else()
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
if(HORNBOOK_SANITIZE)
  add_compile_options(-fsanitize=${HORNBOOK_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${HORNBOOK_SANITIZE})
endif()

# The files under a folder, but for those in subfolders that stand apart.
function(hornbook_files result folder pattern)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/${folder}/${pattern}")
  list(REMOVE_ITEM hornbook_apart ${folder})
  list(JOIN hornbook_apart "|" others)
  list(FILTER files EXCLUDE REGEX "^(${others})/|/node_modules/")
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# Makes the target wait for a check that the files under `folder` include only from `allowed`.
function(hornbook_check_includes target folder allowed)
  hornbook_files(files ${folder} *.[ch]pp)
  list(JOIN allowed "," allowed)
  list(JOIN hornbook_apart "," apart)
  string(MAKE_C_IDENTIFIER "${folder}" stamp)
  set(stamp "${PROJECT_BINARY_DIR}/${stamp}.includes")
  set(script "${PROJECT_SOURCE_DIR}/cmake/layers.cmake")
  add_custom_command(OUTPUT "${stamp}" DEPENDS ${files} "${script}" COMMENT "Checking the includes of ${folder}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFOLDER=${folder}" "-DALLOWED=${allowed}" "-DAPART=${apart}"
            -P "${script}"
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}")
  target_sources(${target} PRIVATE "${stamp}")
endfunction()

# At each level, what takes GCC a fifth of its time and gains nothing that a benchmark shows. The warning has passes of
# its own, and CI's build still looks for it.
set(hornbook_spared_at_3 -fno-crossjumping -fno-devirtualize -fno-dse -fno-expensive-optimizations -fno-gcse
    -fno-ipa-bit-cp -fno-ipa-cp -fno-ipa-icf -fno-ipa-modref -fno-ipa-vrp -fno-isolate-erroneous-paths-dereference
    -fno-lifetime-dse -fno-optimize-strlen -fno-rerun-cse-after-loop -fno-schedule-insns2 -fno-tree-tail-merge
    -fstack-reuse=none -fvisibility-inlines-hidden -Wno-free-nonheap-object)
set(hornbook_spared_at_2 ${hornbook_spared_at_3} -fno-code-hoisting -fno-cse-follow-jumps -fno-ipa-sra -fno-tree-pta
    -fno-tree-vrp)
set(hornbook_spared_at_1 ${hornbook_spared_at_2} -fno-cprop-registers -fno-forward-propagate -fno-if-conversion
    -fno-if-conversion2 -fno-ipa-reference -fno-ivopts -fno-move-loop-invariants -fno-shrink-wrap -fno-thread-jumps
    -fno-tree-bit-ccp -fno-tree-ccp -fno-tree-ch -fno-tree-dominator-opts -fno-tree-dse -fno-tree-loop-optimize
    -fno-tree-sink --param=max-inline-insns-single=20)

function(hornbook_compile_at target level)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/api")
  target_link_libraries(${target} PRIVATE fmt::fmt)
  if(EMSCRIPTEN)  # Every visitor of a page fetches all of it.
    target_compile_options(${target} PRIVATE -Oz)
  elseif(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3")
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
      target_compile_options(${target} PRIVATE ${hornbook_spared_at_${level}})
    endif()
  endif()
endfunction()

# One target for each folder. USES are the folders that it may include from, and PACKAGES the libraries whose
# headers it needs. STAGES are subfolders, each of which may also include those before it. Most of a build's time goes
# on optimising, so a release gives a folder only the level that OPTIMISE names: 1 unless a benchmark has shown that it
# needs more.
function(hornbook_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 folder "" "OPTIMISE" "USES;STAGES;PACKAGES")
  string(MAKE_C_IDENTIFIER "hornbook_${name}" target)
  hornbook_files(sources ${name} *.cpp)
  add_library(${target} OBJECT ${sources})
  if(NOT DEFINED folder_OPTIMISE)
    set(folder_OPTIMISE 1)
  endif()
  hornbook_compile_at(${target} ${folder_OPTIMISE})
  target_link_libraries(${target} PRIVATE ${folder_PACKAGES})
  if(HORNBOOK_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT name MATCHES "^(support|workbook|dmn)$")
    set(common hornbook_common_${folder_OPTIMISE})
    if(NOT TARGET ${common})
      file(CONFIGURE OUTPUT common.cpp CONTENT "")
      add_library(${common} OBJECT "${PROJECT_BINARY_DIR}/common.cpp")
      hornbook_compile_at(${common} ${folder_OPTIMISE})
      target_precompile_headers(${common} PRIVATE "${PROJECT_SOURCE_DIR}/cmake/common.hpp")
    endif()
    target_precompile_headers(${target} REUSE_FROM ${common})
  endif()
  hornbook_check_includes(${target} ${name} "${folder_USES}")
  foreach(stage IN LISTS folder_STAGES)
    hornbook_check_includes(${target} ${name}/${stage} "${folder_USES}")
    list(APPEND folder_USES ${name}/${stage})
  endforeach()
endfunction()
