set(hornbook_solver "@hornbook_solver@")
include("${CMAKE_CURRENT_LIST_DIR}/hornbook-dependencies.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/hornbook-targets.cmake")
