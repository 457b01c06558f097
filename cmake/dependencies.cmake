# What compiling the library takes. `scripts/packages build` installs it all.
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(xxhash REQUIRED libxxhash)  # used inline, so there is nothing to link
include("${CMAKE_CURRENT_LIST_DIR}/hornbook-dependencies.cmake")
