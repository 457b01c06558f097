// For authors: a name with its meaning, put so that it never reads as the opposite of what holds.
#pragma once

#include <string>

#include "engine/session.hpp"

namespace hornbook {

// What the atom's meaning comes to when it has this truth. Empty when it has no meaning.
std::string meaning_now(const Session& session, Atom atom, Truth truth);

// "Engine is getting gas (EGG)", "Engine is getting gas? No (not EGG)" or "EGG is false". `text` is how a
// true one is written, such as `tax = 2 * 3 = 6`.
std::string claim(const Session& session, Atom atom, Truth truth, const std::string& text);
std::string claim(const Session& session, Literal holding);

std::string described(const Session& session,
                      Atom atom);  // whatever its value: "“Engine is getting gas” (EGG)"
std::string advice_now(const Session& session, Atom atom);

}  // namespace hornbook
