#include "io/formats/dimacs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <sstream>

#include "support/text.hpp"

namespace hornbook {
namespace {

// Memory grows with the highest variable, so a tiny file may not name a huge one.
constexpr std::size_t kAlwaysAllowed = std::size_t{1} << 22U;

// The highest variable, and the number of clauses.
std::pair<std::size_t, std::size_t> counts_of(const char* at) {
  std::size_t highest = 0;
  std::size_t clauses = 0;
  bool is_open = false;
  while (*at != '\0' && *at != '%') {
    std::size_t variable = 0;
    if (is_digit(*at)) {
      at = std::from_chars(at, at + std::strspn(at, "0123456789"), variable).ptr;
      highest = std::max(highest, variable);
      is_open = variable != 0;
      clauses += is_open ? 0 : 1;
    } else {
      at += lower(*at) == 'c' ? std::strcspn(at, "\n") : 1;
    }
  }
  return {highest, clauses + (is_open ? 1 : 0)};
}

class DimacsReader {
 public:
  DimacsReader(const SourceFile& file, bool classical, Draft& draft)
      : file_(&file),
        draft_(&draft),
        at_(file.text.c_str()),
        classical_(classical),
        most_variables_(std::max(kAlwaysAllowed, file.text.size())) {}

  void read() {
    draft_->kb.numbered = true;
    while (*at_ != '\0' && *at_ != '%') {  // SATLIB's files end with "%" and a stray 0.
      if (*at_ == ' ' || *at_ == '\n' || *at_ == '\t') {
        ++at_;
      } else if (is_digit(*at_) || *at_ == '-' || *at_ == '+') {
        read_literal();
      } else {
        read_other();
      }
    }
    if (start_ != nullptr) {
      draft_->report.warn({Lint::Dimacs, span(start_, last_), "the last clause does not end with 0",
                           "it is read as a whole clause"});
      add_clause();
    }
    compare_with_header();
  }

 private:
  Span span(const char* begin, const char* end) const {
    const char* text = file_->text.data();
    return {static_cast<std::uint32_t>(begin - text), static_cast<std::uint32_t>(end - text)};
  }

  [[noreturn]] void refuse_token(const char* begin) const {
    const char* end = begin + std::strcspn(begin, " \t\n");
    throw Fault{span(begin, end), "expected a whole number, found `" + shortened({begin, end}, 40) + "`",
                "a clause is whole numbers and then 0; a comment starts with c"};
  }

  // Two numbers alone on the first line could start a clause. They are a header if they count the rest.
  bool read_bare_counts() {
    const std::string_view line(at_, std::strcspn(at_, "\n"));
    std::istringstream words{std::string(line)};
    std::size_t variables = 0;
    std::size_t clauses = 0;
    if (line.find_first_of("+-") != std::string_view::npos || !(words >> variables >> clauses) ||
        !(words >> std::ws).eof() || variables == 0 || clauses == 0)
      return false;
    const auto [highest, ended] = counts_of(at_ + line.size());
    header_ = span(line.data(), line.data() + line.size());
    const std::string advice = fmt::format(
        "write `p cnf {} {}` in its place if it is the header; else end the clause on the same line",
        variables, clauses);
    if (highest > variables || ended != clauses || variables > most_variables_) {
      draft_->report.warn(
          {Lint::Dimacs, header_,
           "these two numbers do not count the rest of the file, so they are read as the start of a clause",
           advice});
      return false;
    }
    draft_->report.warn({Lint::Dimacs, header_, "these two numbers are read as the header", advice});
    draft_->kb.atoms.resize(variables);
    at_ += line.size();
    return true;
  }

  void read_literal() {
    if (header_.empty() && last_ == nullptr && read_bare_counts()) return;
    const char* begin = at_;
    const bool negative = *at_ == '-';
    if (!is_digit(*at_) && !is_digit(*++at_)) refuse_token(begin);
    std::size_t variable = 0;
    for (; is_digit(*at_) && variable <= most_variables_; ++at_)
      variable = variable * 10 + static_cast<std::size_t>(*at_ - '0');
    if (variable > most_variables_) {
      throw Fault{
          span(begin, at_),
          fmt::format("this variable is over the limit of {} for a file of this size", most_variables_),
          "number the variables from 1, without large gaps"};
    }
    if (*at_ > ' ' && is_ascii(*at_)) refuse_token(begin);
    if (start_ == nullptr) start_ = begin;
    last_ = at_;
    if (variable == 0) return add_clause();
    if (variable > draft_->kb.atoms.size()) draft_->kb.atoms.resize(variable);
    (negative ? body_ : heads_).push_back(Literal::of(static_cast<Atom>(variable - 1)));
  }

  void read_other() {
    const std::string_view line(at_, std::strcspn(at_, "\n"));
    if (const Character next = first_character(line); is_space(next.code)) {
      at_ += next.bytes;
      return;
    }
    if (lower(*at_) == 'p') {
      read_header(line);
    } else if (lower(*at_) != 'c') {
      refuse_token(at_);
    }
    at_ += line.size();
  }

  void read_header(std::string_view line) {
    std::string plain(line);
    std::ranges::replace_if(
        plain, [](char c) { return !is_ascii(c); }, ' ');
    std::istringstream words(plain);
    words.imbue(std::locale::classic());
    std::string p;
    std::string format;
    words >> p >> format >> variables_ >> clauses_;
    const bool repeated = !header_.empty();
    header_ = span(line.data(), line.data() + line.size());
    if (is_word(format, "wcnf") || is_word(format, "dnf") || is_word(format, "edge") ||
        is_word(format, "sat")) {
      throw Fault{header_, "this file is " + format + ", not cnf", "convert it to plain CNF"};
    }
    usable_header_ = words && is_word(format, "cnf") && !repeated && variables_ <= most_variables_;
    if (!usable_header_) {
      draft_->report.warn({Lint::Dimacs, header_, "this header is odd, and is ignored",
                           "there is one header, `p cnf VARIABLES CLAUSES`"});
      return;
    }
    KnowledgeBase& kb = draft_->kb;
    kb.atoms.resize(std::max(kb.atoms.size(), variables_));
  }

  void add_clause() {
    const Span whole = span(std::exchange(start_, nullptr), last_);
    if (heads_.size() > 1) {
      std::ranges::sort(heads_);
      heads_.erase(std::unique(heads_.begin(), heads_.end()), heads_.end());
    }
    const RuleId rule = draft_->add_rule(whole, heads_.size() == 1 ? RuleKind::If : RuleKind::Never, true);
    if (heads_.size() > 1) {
      if (!classical_) {
        throw Fault{
            whole,
            "this clause has two positive literals, so it is not Horn and no least model is guaranteed",
            "`hornbook solve` takes any formula"};
      }
      draft_->kb.classes[rule] = LogicClass::General;
      for (const Literal head : heads_) body_.push_back(~head);
      heads_.clear();
    }
    const ClauseKind never = classical_ || body_.empty() ? ClauseKind::Never : ClauseKind::Forbidding;
    draft_->add_clause(heads_.empty() ? never : ClauseKind::Rule, rule, body_.size(), body_, heads_);
    body_.clear();
    heads_.clear();
  }

  void compare_with_header() {
    const KnowledgeBase& kb = draft_->kb;
    const std::string header = fmt::format("`p cnf {} {}`", kb.atoms.size(), kb.rules.size());
    if (header_.empty()) {
      draft_->report.warn({Lint::Dimacs, {}, "this DIMACS file has no header", "start it with " + header});
    } else if (usable_header_ && (variables_ != kb.atoms.size() || clauses_ != kb.rules.size())) {
      draft_->report.warn({Lint::Dimacs, header_, "the header's counts do not match the clauses",
                           "for these clauses it is " + header});
    }
  }

  const SourceFile* file_;
  Draft* draft_;
  const char* at_;
  const char* start_ = nullptr;  // of the clause being read
  const char* last_ = nullptr;
  bool classical_;
  std::size_t most_variables_;
  Span header_;
  bool usable_header_ = false;
  std::size_t variables_ = 0;
  std::size_t clauses_ = 0;
  std::vector<Literal> body_;
  std::vector<Literal> heads_;
};

}  // namespace

bool is_dimacs(std::string_view text) {
  bool has_comment = false;
  while (!text.empty()) {
    const std::string_view line = trimmed(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size() - 1, text.find('\n')) + 1);
    if (line.empty()) continue;
    if (lower(line[0]) == 'c' && !is_word(line.substr(0, 5), "case ")) {
      has_comment = has_comment || line.size() == 1 || line[1] == ' ';
      continue;
    }
    if (lower(line[0]) == 'p') return line.size() == 1 || trimmed(line.substr(1)).size() + 1 < line.size();
    return std::ranges::all_of(
               line.substr(0, line.find('c')),
               [](char c) { return is_digit(c) || c == '-' || c == '+' || c <= ' ' || !is_ascii(c); }) &&
           std::ranges::any_of(line, is_digit);
  }
  return has_comment;
}

void read_dimacs(const SourceFile& file, bool classical, Draft& draft) {
  DimacsReader(file, classical, draft).read();
}

}  // namespace hornbook
