// Proofs, as `verify` reads them.
#include "explain/verify/verify.hpp"
#include "tests/fuzz/target.hpp"

void hornbook::fuzz(std::string_view input) { verify(fixed_base(), {"proof", input}); }
