# Three WebAssembly modules from the same objects. The engine is what a page carries and the npm package loads, so it
# has only what JavaScript calls. The command also has `batch`, the other formats and Node's files. The reader of workbooks
# is loaded when the engine first meets one.
file(GLOB only_native frontends/cli/native/*.cpp)
set_source_files_properties(${only_native} PROPERTIES HEADER_FILE_ONLY ON)
hornbook_folder(frontends/web/command USES support frontends/cli)
hornbook_folder(frontends/web/doors USES support)
hornbook_folder(frontends/web/engine USES ${library} frontends/web/doors rules_lang/editing frontends/screens)

# These take most of a case's time. All else is compiled for size alone.
set_source_files_properties(engine/chainer.cpp kb/computation.cpp support/json.cpp
                            PROPERTIES COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON)

# At a higher level, emcc would call Binaryen with options that conda-forge's lacks.
add_link_options(-O1 -Wno-version-check -fwasm-exceptions -sMODULARIZE -sEXPORT_ES6 -sSTACK_SIZE=8MB -sALLOW_MEMORY_GROWTH
                 -sDYNAMIC_EXECUTION=0 -sINCOMING_MODULE_JS_API=instantiateWasm,preRun -Wl,--stack-first)

add_executable(command)
target_link_libraries(command PRIVATE hornbook_frontends_web_command ${command})
target_link_options(command PRIVATE -sENVIRONMENT=node -sNODERAWFS -sINVOKE_RUN=0 -sEXPORTED_RUNTIME_METHODS=callMain,ENV,FS
                    -Wl,--compress-relocations,--strip-all)

add_executable(engine)
target_link_libraries(engine PRIVATE hornbook_frontends_web_doors hornbook_frontends_web_engine hornbook_frontends_screens
                                     hornbook_rules_lang_editing hornbook::hornbook)
target_link_options(engine PRIVATE --no-entry -sENVIRONMENT=web,worker -sEXPORTED_RUNTIME_METHODS=HEAPU8 -Wl,--wrap=fopen --profiling-funcs
                    "--js-library=${PROJECT_SOURCE_DIR}/frontends/web/engine/host.js")
# In the order of their names, like functions stand together, and gzip finds more in common.
execute_process(COMMAND "${EMSCRIPTEN_ROOT_PATH}/em-config" BINARYEN_ROOT OUTPUT_VARIABLE binaryen OUTPUT_STRIP_TRAILING_WHITESPACE)
set(features bulk-memory exception-handling multivalue mutable-globals nontrapping-float-to-int reference-types sign-ext)
list(TRANSFORM features PREPEND --enable-)
add_custom_command(TARGET engine POST_BUILD VERBATIM COMMAND "${binaryen}/bin/wasm-opt" engine.wasm -o hornbook.wasm -Oz --reorder-functions-by-name ${features}
                   --low-memory-unused --zero-filled-memory --strip-producers)

hornbook_folder(frontends/web/reader USES support frontends/web/doors)
add_executable(workbook)
target_link_libraries(workbook PRIVATE hornbook_frontends_web_doors hornbook_frontends_web_reader hornbook::hornbook)
target_link_options(workbook PRIVATE --no-entry -sENVIRONMENT=web,worker -sEXPORTED_RUNTIME_METHODS=HEAPU8 -Wl,--compress-relocations,--strip-all)

# For assemble.js. Boost's licence asks for no notice in compiled code.
list(FILTER hornbook_held EXCLUDE REGEX "boost|edit|cadical|md4c|utf8proc|zip|expat|xlsx")
list(TRANSFORM hornbook_held REPLACE ".+=(.+)" "/usr/share/doc/\\1/copyright")
file(GLOB notices ${hornbook_held} "${sources}/*/LICENSE*" "${sources}/*/License*" "${sources}/*/COPYING" "${EMSCRIPTEN_ROOT_PATH}/LICENSE" "${EMSCRIPTEN_ROOT_PATH}/system/lib/libc/musl/COPYRIGHT")
file(WRITE "${PROJECT_BINARY_DIR}/notices.txt" "${notices}")
