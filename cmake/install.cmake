include(CMakePackageConfigHelpers)
set(data "${CMAKE_INSTALL_DATADIR}")
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/hornbook")

install(TARGETS hornbook)
install(TARGETS hornbook_library EXPORT hornbook)
install(EXPORT hornbook NAMESPACE hornbook:: FILE hornbook-targets.cmake DESTINATION "${package}")
write_basic_package_version_file(hornbook-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/hornbook-config.cmake hornbook-config.cmake @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/hornbook-config.cmake" cmake/hornbook-dependencies.cmake
              "${PROJECT_BINARY_DIR}/hornbook-config-version.cmake" DESTINATION "${package}")
install(FILES api/hornbook/hornbook.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/hornbook")
install(DIRECTORY schemas examples DESTINATION "${data}/hornbook" USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
install(DIRECTORY support/messages DESTINATION "${data}/hornbook" FILES_MATCHING PATTERN *.messages)
install(FILES dist/blank-site.html DESTINATION "${data}/hornbook" OPTIONAL)  # See scripts/web.
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES frontends/cli/hornbook.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES frontends/cli/hornbook.bash DESTINATION "${data}/bash-completion/completions" RENAME hornbook)

hornbook_notices("${CMAKE_INSTALL_DOCDIR}/notices" Unspecified ${hornbook_held})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Hornbook project")
set(CPACK_PACKAGE_DESCRIPTION "Runs if-then rules, interviews the user, and says how, why not and what it would take.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libz3-4)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libfmt-dev, libutf8proc-dev, libmd4c-dev, libzip-dev, libexpat1-dev, libxlsxwriter-dev, libcadical-dev")
include(CPack)
