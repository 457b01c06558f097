// Asks the one reader of values what a field's cells mean, and remembers it. Nothing here has a rule of its
// own about what people type.
#pragma once

#include "batch/columns/decimals.hpp"
#include "batch/columns/fields.hpp"
#include "batch/columns/text_cache.hpp"

namespace hornbook {

struct CellValue {
  enum State : std::uint8_t { Unknown = 0, Known = 1, Yes = 2, Doubted = 4, Refused = 8 };  // a bit each

  unsigned state = Unknown;  // Refused: the row is left to the engine.
  Decimal value{};  // A date is its count of days, a choice its code, and a list a bit for each member.
  double certainty = 1;
};

class CellReader {
 public:
  CellReader(const KnowledgeBase& kb, const Layout& layout, const Fields& fields, std::size_t field,
             std::size_t& held);

  const Field& field() const { return *field_; }
  const Declaration& asking() const { return reader_.asking(field_->name); }
  bool takes_any_number() const { return field_->type == Type::Number && asking().choices.empty(); }

  const CellValue& of_text(std::string_view text);
  const CellValue& of_json(std::string_view json);
  // Without a look at the range. Nothing where the shape of the text does not settle it.
  std::optional<Decimal> by_shape(std::string_view text);
  void forget();

 private:
  template <class Read>
  CellValue reading_by(Read read) const;
  CellValue of_fact(const Fact& fact) const;
  CellValue of_members(const Facts& facts) const;

  const KnowledgeBase* kb_;
  const Field* field_;
  Origin origin_;
  FactReader reader_;
  bool takes_evidence_;
  bool is_json_;
  TextCache<CellValue> texts_;
  TextCache<CellValue> jsons_;
  TextCache<std::optional<Decimal>> shapes_;  // to the sign and the places
};

}  // namespace hornbook
