# Uses the installed package, or fetches the source when -DHORNBOOK_GIT=URL names a repository.
cmake_minimum_required(VERSION 3.22)
project(diagnose CXX)

if(HORNBOOK_GIT)
  include(FetchContent)
  FetchContent_Declare(hornbook GIT_REPOSITORY "${HORNBOOK_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(hornbook)
else()
  find_package(hornbook 1.0 REQUIRED)
endif()

add_executable(diagnose diagnose.cpp)
target_link_libraries(diagnose PRIVATE hornbook::hornbook)
