#include "support/messages/catalogue.hpp"

#include <algorithm>
#include <stdexcept>

#include "support/spelling.hpp"
#include "support/text.hpp"

namespace hornbook {
namespace {

struct Entry {
  std::string_view key;
  std::string_view text;
  bool has_sign = true;
};

std::vector<Entry> entries_in(std::string_view file) {
  std::vector<Entry> entries;
  while (!file.empty()) {
    const std::string_view line = trimmed(file.substr(0, file.find('\n')));
    file.remove_prefix(std::min(file.find('\n'), file.size() - 1) + 1);
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t sign = std::min(line.find('='), line.size());
    std::string_view text = trimmed(line.substr(std::min(sign + 1, line.size())));
    if (text.size() > 1 && text.starts_with('"') && text.find('"', 1) == text.size() - 1)
      text = text.substr(1, text.size() - 2);
    entries.push_back({trimmed(line.substr(0, sign)), text, sign != line.size()});
  }
  return entries;
}

std::vector<std::string> slots_in(std::string_view text) {
  std::vector<std::string> slots;
  for (std::size_t open = 0; (open = text.find('{', open)) != std::string_view::npos; ++open) {
    if (const std::size_t close = text.find('}', open); close != std::string_view::npos)
      slots.emplace_back(text.substr(open, close + 1 - open));
  }
  return slots;
}

// A message and a hint, or nothing.
std::pair<std::string, std::string> fault_in(const Entry& entry) {
  if (!entry.has_sign) return {"this line has no `=`", "write `key = text`, or start a comment with #"};
  const auto& english = Catalogue::english().messages();
  const auto known = english.find(entry.key);
  if (known == english.end()) {
    NearestWord nearest(entry.key);
    for (const auto& message : english) nearest.consider(message.first);
    return {"there is no message `" + shortened(entry.key, 60) + "`",
            nearest.is_close() ? nearest.hint() : "en.messages has them all"};
  }
  const bool lists_words = entry.key.starts_with("typed.") || entry.key.starts_with("month.");
  if (lists_words && entry.text.find_first_not_of(", ") == std::string_view::npos)
    return {"this message has no word", "give one at least"};
  if (entry.key == "number.decimal" && entry.text != "." && entry.text != ",")
    return {"a decimal mark is a point or a comma", "write one of those"};
  const std::vector<std::string> slots =
      slots_in(entry.key == "date.form" ? "{day}{dd}{month}{mm}{year}" : known->second);
  for (const std::string& slot : slots_in(entry.text)) {
    if (std::ranges::count(slots, slot) == 0)
      return {"this message has no `" + shortened(slot, 60) + "`",
              slots.empty() ? "remove it" : "it can use " + listed(slots)};
  }
  return {};
}

}  // namespace

const Catalogue& Catalogue::english() {
  static const std::shared_ptr<const Catalogue> catalogue = built_in("en");
  return *catalogue;
}

std::shared_ptr<const Catalogue> Catalogue::built_in(std::string_view language) {
  const auto file = catalogue_files().find(folded(language));
  if (file == catalogue_files().end()) return nullptr;
  auto catalogue = std::make_shared<Catalogue>();
  for (const Entry& entry : entries_in(file->second)) catalogue->messages_.emplace(entry.key, entry.text);
  return catalogue;
}

std::shared_ptr<const Catalogue> Catalogue::read(const SourceFile& file, Diagnostics& report) {
  const auto refuse = [&](const Entry& entry, const std::string& message, const std::string& hint) {
    const auto begin = file.start + static_cast<std::uint32_t>(entry.key.data() - file.text.data());
    report.error({begin, begin + static_cast<std::uint32_t>(entry.key.size())}, message, hint);
  };
  auto catalogue = std::make_shared<Catalogue>(english());
  std::map<std::string_view, std::string_view> own;
  for (const Entry& entry : entries_in(file.text)) {
    if (entry.key == "inherits") {
      const auto parent = built_in(entry.text);
      parent ? void(*catalogue = *parent)
             : refuse(entry, "there is no such catalogue", "write en, de, fr or es");
    } else if (entry.key == "page.none") {
      continue;  // Older catalogues have it, and nothing says it any more.
    } else if (const auto [message, hint] = fault_in(entry); !message.empty()) {
      refuse(entry, message, hint);
    } else if (!own.emplace(entry.key, entry.text).second) {
      refuse(entry, "this message is given twice", "keep one of the two");
    }
  }
  for (const auto& [key, text] : own) catalogue->messages_.find(key)->second = text;
  return catalogue;
}

const std::string& Catalogue::operator[](std::string_view key) const {
  const auto found = messages_.find(key);
  if (found == messages_.end()) throw std::logic_error("no message " + std::string(key));
  return found->second;
}

std::string Catalogue::say(std::string_view key, Fillings fillings) const {
  std::string text;
  for (std::string_view rest = (*this)[key]; !rest.empty();) {
    const std::string_view slot = rest.starts_with('{') ? rest.substr(1, rest.find('}') - 1) : "";
    const auto* const filling =
        std::ranges::find_if(fillings, [&](const auto& each) { return each.first == slot; });
    text += filling == fillings.end() ? rest.substr(0, 1) : filling->second;
    rest.remove_prefix(std::min(rest.size(), filling == fillings.end() ? 1 : slot.size() + 2));
  }
  return text;
}

std::vector<std::string> Catalogue::words(std::string_view key) const {
  std::vector<std::string> found;
  for (std::string_view rest = (*this)[key]; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find(','));
    if (!trimmed(word).empty()) found.emplace_back(trimmed(word));
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
  }
  return found;
}

bool Catalogue::has_word(std::string_view key, std::string_view typed) const {
  const std::string plain = folded(trimmed(typed));
  return std::ranges::any_of(words(key), [&](const std::string& word) { return folded(word) == plain; });
}

std::string Catalogue::listed(std::vector<std::string> items, std::string_view last, std::size_t most) const {
  if (items.size() > most + 1) {
    items[most] = say("more", {{"count", std::to_string(items.size() - most)}});
    items.resize(most + 1);
  }
  if (items.size() < 2) return joined(items);
  const std::string final = std::move(items.back());
  items.pop_back();
  return joined(items) + " " + (*this)[last] + " " + final;
}

}  // namespace hornbook
