#include "dmn/script.hpp"

#include <sstream>

#include "dmn/feel.hpp"
#include "kb/facts.hpp"
#include "rules_lang/editing/keywords.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {

std::string written_name(const std::string& name) {
  const bool is_special =
      name.empty() || is_keyword(name) || is_digit(name.front()) || name.find('-') != std::string::npos ||
      std::ranges::count(std::array{"yes", "no", "none", "unknown", "today"}, folded(name)) != 0;
  return is_special ? in_quotes(name) : written_word(name);
}

std::string comment(const std::string& note) {
  constexpr std::size_t kWidth = 100;
  std::istringstream words(printable(note));
  std::string lines = "#";
  for (std::string word; words >> word;)
    lines += (lines.size() - (lines.rfind('\n') + 1) + word.size() > kWidth ? "\n# " : " ") + word;
  return lines + "\n";
}

std::string Target::text() const {
  return written_name(name) + (arguments.empty() ? "" : "(" + joined(arguments) + ")");
}

Script::Block::Block(Script& script, const std::string& variable, const Condition& binder)
    : part_(&script.part) {
  part_->variables.push_back(variable);
  part_->blocks.push_back(binder.text);
}

Script::Block::~Block() {
  if (part_->blocks_written == part_->blocks.size()) {
    part_->text += "end\n";
    part_->just_closed = part_->blocks.back();
    --part_->blocks_written;
  }
  part_->variables.pop_back();
  part_->blocks.pop_back();
}

void Script::say(const std::string& statement) {
  constexpr std::size_t kLongest = std::size_t{16} << 20U;
  if (part.blocks_written < part.blocks.size() && part.blocks[part.blocks_written] == part.just_closed) {
    part.text.resize(part.text.rfind("end\n"));
    ++part.blocks_written;
  }
  part.just_closed.clear();
  for (; part.blocks_written < part.blocks.size(); ++part.blocks_written)
    part.text += "for each " + part.blocks[part.blocks_written] + "\n";
  part.text += statement + (statement.ends_with('\n') ? "" : "\n");
  if (part.text.size() > kLongest) throw Unfit{"as rules, it would be over 16 MiB"};
}

std::string Script::unique(const std::string& wanted) {
  std::string name = wanted;
  for (std::size_t number = 2; !names_.insert(name).second; ++number)
    name = wanted + " " + std::to_string(number);
  return name;
}

Target Script::helper(const std::string& wanted) { return {unique(wanted), part.variables}; }

std::string Script::variable(const std::string& hint) {
  std::string name = "?";
  for (const char c : hint) name += is_digit(c) || (lower(c) >= 'a' && lower(c) <= 'z') ? c : '_';
  return hints_
      .emplace("\x01" + std::to_string(hints_.size()) + "\x02",
               name.size() > 1 && name[1] > '9' && name[1] != '_' ? name : "?item")
      .first->first;
}

std::string Script::like(const std::string& variable) {
  return this->variable(hints_.at(variable).substr(1));
}

// Names need only differ within one statement and the blocks around it.
std::string Script::finished(const std::string& text) const {
  std::string out;
  std::vector<std::map<std::string, std::string>> scopes(1);
  const auto name_of = [&](const std::string& mark) {
    std::set<std::string> taken;
    for (const auto& scope : scopes) {
      if (scope.contains(mark)) return scope.at(mark);
      for (const auto& each : scope) taken.insert(folded(each.second));
    }
    std::string name = hints_.at(mark);
    for (std::size_t number = 2; taken.contains(folded(name)); ++number)
      name = hints_.at(mark) + std::to_string(number);
    return scopes.back()[mark] = name;
  };
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line); out += '\n') {
    const bool opens = line.starts_with("for each ") || line.starts_with("define ") ||
                       line.starts_with("table") || line.starts_with("ask ");
    scopes.emplace_back();
    for (std::size_t at = 0; at < line.size(); ++at) {
      const std::size_t end = line[at] == '\x01' ? line.find('\x02', at) : at;
      out += end == at ? line.substr(at, 1) : name_of(line.substr(at, end + 1 - at));
      at = end;
    }
    if (!opens) scopes.resize(scopes.size() - (line == "end" ? 2 : 1));
  }
  return out;
}

}  // namespace hornbook::dmn
