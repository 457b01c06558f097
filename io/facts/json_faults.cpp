#include "io/facts/json_faults.hpp"

#include "support/limits.hpp"

namespace hornbook {

void JsonFaults::add(const Json& member, const Fault& fault) {
  faults_.try_emplace(&member, fault);
  if (faults_.size() == most_) throw_if_any();
}

bool JsonFaults::passes_over(const Json& unknown) {
  if (ignores_unknown) ignored_.try_emplace(&unknown);
  return ignores_unknown;
}

// Paths are only made here, so that a sound document pays nothing for them. RFC 6901 has their form.
void JsonFaults::visit_in_order(const Json& node, std::string& path, const Noted& noted, const Visit& visit) {
  if (const auto own = noted.find(&node); own != noted.end()) visit(path, node, own->second);
  const std::size_t length = path.size();
  for (std::size_t place = 0; place < node.items.size(); ++place) {
    path += '/';
    if (node.is(Json::Kind::Array)) path += std::to_string(place);
    for (const char c : node.items[place].key)
      c == '~' ? path += "~0" : (c == '/' ? path += "~1" : path += c);
    visit_in_order(node.items[place], path, noted, visit);
    path.resize(length);
  }
}

void JsonFaults::throw_if_any() const {
  if (faults_.empty()) return;
  std::vector<Diagnostic> all;
  std::string path = root;
  visit_in_order(
      *document_, path, faults_, [&](const std::string& own, const Json& member, const Fault& fault) {
        all.push_back({.place = all.size() < kMaxErrors ? source_.place_of(member.key) : Place{source_.file},
                       .message = fault.message,
                       .hint = fault.hint,
                       .path = own,
                       .fault = fault.code});
      });
  throw InputError(std::move(all));
}

std::vector<std::string> JsonFaults::ignored() const {
  std::vector<std::string> paths;
  std::string path = root;
  if (!ignored_.empty())
    visit_in_order(*document_, path, ignored_,
                   [&](const std::string& own, const Json&, const Fault&) { paths.push_back(own); });
  return paths;
}

}  // namespace hornbook
