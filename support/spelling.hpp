// "Did you mean …?"
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace hornbook {

// Keeps the candidate that is fewest typing slips away from a word. Ties go to the longer shared start.
class NearestWord {
 public:
  explicit NearestWord(std::string_view word);

  void consider(std::string_view candidate);

  const std::string& best() const { return best_; }  // empty when there was no candidate
  std::size_t slips() const { return slips_; }
  bool is_close() const;     // close enough to have been a slip
  std::string hint() const;  // a sentence for a diagnostic; nothing unless it is close

 private:
  std::string word_;
  std::string best_;
  std::size_t slips_ = std::string::npos;
  std::size_t shared_start_ = 0;
};

// Empty if it is one of them. Else it names the nearest, or all.
std::string code_hint(std::string_view code, std::span<const std::string_view> codes);

}  // namespace hornbook
