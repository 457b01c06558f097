find_package(benchmark REQUIRED)

foreach(name session questions catalogue)
  add_executable(bench_${name} ${name}.cpp)
  target_include_directories(bench_${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(bench_${name} PRIVATE hornbook::hornbook benchmark::benchmark)
endforeach()

find_library(HORNBOOK_CLIPS clips REQUIRED)
add_executable(bench_changes changes/main.cpp changes/shop.cpp changes/clips_peer.cpp)
set_target_properties(bench_changes PROPERTIES UNITY_BUILD OFF)  # CLIPS's header defines many short macros.
target_include_directories(bench_changes PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(bench_changes PRIVATE hornbook::hornbook "${HORNBOOK_CLIPS}")
