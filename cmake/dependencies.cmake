# What compiling the library takes. `scripts/packages build` installs it all.
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
# These two are used inline, so there is nothing to link.
pkg_check_modules(highway REQUIRED libhwy)
pkg_check_modules(xxhash REQUIRED libxxhash)
find_path(HORNBOOK_z3_header z3.h PATH_SUFFIXES z3 REQUIRED)
find_library(HORNBOOK_z3 z3 REQUIRED)  # It is loaded when a search needs it, and never linked.

option(HORNBOOK_CADICAL "Use CaDiCaL if it is installed" ON)
find_path(HORNBOOK_cadical_header cadical.hpp)
if(HORNBOOK_CADICAL AND HORNBOOK_cadical_header)
  set(hornbook_solver cadical)
  include_directories(SYSTEM "${HORNBOOK_cadical_header}")
  set(hornbook_unused_solver no_solver)
else()
  message(STATUS "Without CaDiCaL, `need`, `check` and `solve` on non-Horn input will ask for it")
  set(hornbook_solver "")
  set(hornbook_unused_solver cadical)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/hornbook-dependencies.cmake")
