find_package(benchmark REQUIRED)

foreach(name run session questions)
  add_executable(bench_${name} ${name}.cpp)
  target_include_directories(bench_${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(bench_${name} PRIVATE hornbook::hornbook benchmark::benchmark)
  target_link_options(bench_${name} PRIVATE LINKER:--as-needed)
endforeach()
