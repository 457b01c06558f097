// For emcc: the functions of host.cpp that JavaScript has. package/engine.ts gives them.
/* global addToLibrary, Module */
addToLibrary({
  host_read_file: (path, size) => Module.host.readFile(path, size),
  host_decode: (name, size, text, bytes) => Module.host.decode(name, size, text, bytes),
  host_read_sheets: (name, size, workbook, bytes) => Module.host.readSheets(name, size, workbook, bytes),
  host_out_of_memory: () => Module.host.outOfMemory(),
  host_take: (room) => Module.host.take(room),
});
