// All that the interviewed person reads or types, in one language. en.messages describes the format.
#pragma once

#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/sources.hpp"

namespace hornbook {

class Catalogue {
 public:
  using Fillings = std::initializer_list<std::pair<std::string_view, std::string_view>>;

  static const Catalogue& english();
  static std::shared_ptr<const Catalogue> built_in(std::string_view language);  // null if there is none
  // What the file leaves out comes from the built-in one that it `inherits`.
  static std::shared_ptr<const Catalogue> read(const SourceFile& file, Diagnostics& report);

  const std::string& operator[](std::string_view key) const;
  std::string say(std::string_view key, Fillings fillings) const;  // Braces in a filling stay as they are.
  const std::map<std::string, std::string, std::less<>>& messages() const { return messages_; }

  // Of a message that lists the words that may be typed, the usual one first.
  std::vector<std::string> words(std::string_view key) const;
  bool has_word(std::string_view key, std::string_view typed) const;

  // "a, b and c", or "a, b and 7 more". `last` is the key of the joining word.
  std::string listed(std::vector<std::string> items, std::string_view last = "and",
                     std::size_t most = 12) const;
  bool is_english() const { return (*this)["language"].starts_with("en"); }

 private:
  std::map<std::string, std::string, std::less<>> messages_;
};

// The .messages files of this folder, built into the library.
const std::map<std::string_view, std::string_view>& catalogue_files();

}  // namespace hornbook
