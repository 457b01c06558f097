// Emscripten's own copy is compiled with no inlining at all, which costs a small case a quarter of its time.
#include <string>

template class std::basic_string<char>;
