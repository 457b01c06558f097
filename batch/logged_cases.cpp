#include "batch/logged_cases.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/platform/system.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

bool starts_like_a_decision(std::string_view line) {
  return line.starts_with(kDecisionStart) || (!line.empty() && kDecisionStart.starts_with(line));
}

// The name stands before the facts, so the first on a line is the right one.
void add_bases(std::string_view lines, std::set<std::string, std::less<>>& written) {
  constexpr std::string_view kKey = R"("base":)";
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    const std::size_t key = line.find(kKey);
    const std::size_t end = line.find(R"("digest":)", key);
    if (end == std::string_view::npos) continue;
    const std::string_view name = line.substr(key, end - key);
    if (!written.contains(name)) written.emplace(name);
  }
}

// Of a pipe, only its start can be looked at.
std::vector<std::string> bases_in(const RowStream& rows, const TableOptions& options) {
  std::set<std::string, std::less<>> written;
  add_bases(rows.start(), written);
  if (!rows.file().has_ended() && rows.file().size() != 0 && path_exists(rows.file().name())) {
    RowStream again(rows.file().name(), options.encoding);
    for (RowBlock block; again.read(kNoDelimiter, block);) add_bases(block.rows(), written);
  }
  std::vector<std::string> names;
  for (const std::string& each : written) {
    try {
      names.push_back(JsonText{{}, "{" + each + R"("": 0})"}.parse()["base"].text);
    } catch (const InputError&) {  // NOLINT(*-empty-catch): its line gets a problem when it is read
    }
  }
  return names;
}

}  // namespace

// A tool that picks lines, such as jq, may have closed up the spaces.
bool LoggedCases::is_log(std::string_view start) {
  std::string first(start.substr(0, std::min(start.find('\n'), kDecisionStart.size())));
  std::string wanted(kDecisionStart);
  const bool is_torn = first.size() > 1 && starts_like_a_decision(first);
  std::erase(first, ' ');
  std::erase(wanted, ' ');
  return is_torn || first.starts_with(wanted);
}

LoggedCases::LoggedCases(const RowStream& rows, const TableOptions& options)
    : file_(rows.file().name()), base_(options.logged_base) {
  const std::vector<std::string> names = bases_in(rows, options);
  const auto likely = std::ranges::find_first_of(options.likely_bases, names);
  if (base_.empty() && likely != options.likely_bases.end()) base_ = *likely;
  if (base_.empty() && names.size() == 1) base_ = names.front();
  if (std::ranges::count(names, base_) == 0 && !names.empty() &&
      (base_.empty() || rows.file().size() != 0 || rows.file().has_ended()))
    throw InputError({file_}, "this log has the decisions of " + listed(names),
                     "name one of them with --base");
}

std::optional<Json> LoggedCases::read(const JsonText& line) {
  Json decision;
  try {
    decision = line.parse();
  } catch (const InputError&) {
    if (!starts_like_a_decision(line.text)) throw;
    const std::lock_guard lock(mutex_);
    torn_.insert(line.first_line);
    return std::nullopt;
  }
  if (!decision["facts"].is(Json::Kind::Object) || decision["kind"].text != "decision")
    throw InputError({file_, line.first_line}, "this line is no decision", "take it out of the log");
  if (base_.empty() || decision["base"].text == base_) return decision;
  const std::lock_guard lock(mutex_);
  has_other_bases_ = true;
  return std::nullopt;
}

std::vector<Diagnostic> LoggedCases::warnings() const {
  const std::lock_guard lock(mutex_);
  std::vector<Diagnostic> found;
  if (!torn_.empty())
    found.push_back(warning_at(
        {file_, *torn_.begin()}, Lint::TornLine,
        torn_.size() == 1
            ? "this line is cut short, and is passed over"
            : fmt::format("this line and {} more are cut short, and are passed over", torn_.size() - 1),
        "the server could not finish it, so no client got that decision"));
  if (has_other_bases_)
    found.push_back({Severity::Note, {file_}, "only the decisions of " + base_ + " are taken"});
  return found;
}

}  // namespace hornbook
