#include "api/input_shape.hpp"

#include <algorithm>

namespace hornbook {
namespace {

using Kind = InputShape::Kind;

// `customer.age` stands in an object, unless `customer` is a name too.
void add_part(InputShape& object, InputShape part) {
  const std::size_t point = part.key.find('.');
  const std::string start = part.key.substr(0, point);
  auto inner = std::ranges::find(object.parts, start, &InputShape::key);
  if (point == std::string::npos || point == 0 || part.kind == Kind::Relation ||
      start.find_first_of(" (") != std::string::npos ||
      (inner != object.parts.end() && inner->kind != Kind::Object)) {
    if (std::ranges::count(object.parts, part.key, &InputShape::key) == 0 || part.kind == Kind::Relation)
      object.parts.push_back(std::move(part));
    return;
  }
  if (inner == object.parts.end()) inner = object.parts.insert(inner, {Kind::Object, start});
  part.key.erase(0, point + 1);
  add_part(*inner, std::move(part));
}

class ShapeFinder {
 public:
  explicit ShapeFinder(const KnowledgeBase& kb)
      : kb_(&kb), is_open_(kb.predicates.size()), is_placed_(kb.predicates.size()) {
    for (std::uint32_t id = 0; id < is_open_.size(); ++id) {
      const Predicate& each = kb.predicates[id];
      is_open_[id] = !each.concluded && each.internal == Internal::No && each.method == Method::Stated &&
                     !each.is_on_demand && !each.is_given_list && each.timeline == kNone &&
                     !kb.has_role(each, Declaration::Role::Let);
    }
    // The base's own data is no input, and a name that is asked by itself has a key of its own.
    for (Atom atom{0}; atom < kb.atoms.size(); ++atom) {
      if (kb.atoms[atom].relational && (kb.atoms[atom].concluded || kb.atoms[atom].declared))
        is_open_[kb.tuple(atom)[0]] = false;
    }
    for (std::uint32_t id = 0; id < is_open_.size(); ++id)
      is_open_[id] = is_open_[id] || kb.is_asked_or_listed(kb.predicates[id]);
    for (const List& list : kb.lists) close({list.given, list.is_open, list.continues, list.position});
    for (const Timeline& each : kb.timelines)
      close({each.is_open, each.changes, each.next_change, each.since[0], each.since[1]});
  }

  InputShape find() {
    InputShape facts;
    for (Atom atom{0}; atom < kb_->atoms.size(); ++atom) {
      const AtomInfo& info = kb_->atoms[atom];
      if (info.is_public() && info.input && (!info.relational || info.declared))
        add_part(facts, {Kind::Value, kb_->text(atom), info.type, &kb_->asking(atom)});
    }
    add_parts({}, facts);
    for (std::uint32_t id = 0; id < is_open_.size(); ++id) {
      if (is_open_[id] && !is_placed_[id]) add_part(facts, shape(Kind::Relation, id));
    }
    return facts;
  }

 private:
  void close(std::initializer_list<std::uint32_t> ids) {
    for (const std::uint32_t id : ids) {
      if (id != kNone) is_open_[id] = false;
    }
  }

  InputShape shape(Kind kind, std::uint32_t id) const {
    static const Declaration none;
    const Predicate& own = kb_->predicates[id];
    if (own.list != kNone)
      return {kind, own.word, own.type, &kb_->declarations[kb_->lists[own.list].asking], own.arity};
    const auto asked = std::ranges::find_if(own.declarations, [&](std::uint32_t each) {
      return kb_->declarations[each].role == Declaration::Role::Ask;
    });
    return {kind, own.word, own.type, asked == own.declarations.end() ? &none : &kb_->declarations[*asked],
            own.arity};
  }

  bool holds_members(std::uint32_t id) const {
    const Predicate& own = kb_->predicates[id];
    return own.list != kNone ||
           (own.type == Type::YesNo && own.numbered_by.back() == id && !kb_->is_asked(id));
  }

  // Whether its first arguments are the members of those arrays, by the way that the rules join them.
  bool is_about(const Predicate& own, const std::vector<std::uint32_t>& owners) const {
    for (std::size_t place = 0; place < owners.size(); ++place) {
      if (own.numbered_by[place] != kb_->predicates[owners[place]].numbered_by.back()) return false;
    }
    return true;
  }

  void add_parts(const std::vector<std::uint32_t>& owners, InputShape& object) {
    for (std::uint32_t id = 0; id < is_open_.size(); ++id) {
      const Predicate& own = kb_->predicates[id];
      const bool has_one_more = own.timeline != kNone || holds_members(id);
      if (!is_open_[id] || own.arity != owners.size() + (has_one_more ? 1 : 0) || !is_about(own, owners))
        continue;
      // A relation such as `parent(?a, ?b)` joins things that have names already.
      if (holds_members(id) && own.list == kNone && !owners.empty()) continue;
      is_placed_[id] = true;
      InputShape part =
          shape(own.timeline != kNone ? Kind::Timeline : (has_one_more ? Kind::Members : Kind::Value), id);
      if (part.kind == Kind::Members) {
        std::vector<std::uint32_t> inner = owners;
        inner.push_back(id);
        add_parts(inner, part);
        if (!part.asking->choices.empty() && part.parts.empty()) part.kind = Kind::Choices;
      }
      add_part(object, std::move(part));
    }
  }

  const KnowledgeBase* kb_;
  std::vector<bool> is_open_;  // by predicate: a case may give it
  std::vector<bool> is_placed_;
};

}  // namespace

InputShape shape_of_inputs(const KnowledgeBase& kb) { return ShapeFinder(kb).find(); }

}  // namespace hornbook
