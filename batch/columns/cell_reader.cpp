#include "batch/columns/cell_reader.hpp"

#include "batch/row_reader.hpp"
#include "support/text.hpp"

namespace hornbook {

CellReader::CellReader(const KnowledgeBase& kb, const Layout& layout, const Fields& fields, std::size_t field,
                       std::size_t& held)
    : kb_(&kb),
      field_(&fields.all[field]),
      origin_(origin_of(layout)),
      reader_(kb, origin_),
      takes_evidence_(fields.takes_evidence),
      is_json_(layout.is_json()),
      texts_(held),
      jsons_(held),
      shapes_(held) {}

void CellReader::forget() {
  texts_.clear();
  jsons_.clear();
  shapes_.clear();
}

template <class Read>
CellValue CellReader::reading_by(Read read) const {
  Facts facts;
  try {
    read(facts);
  } catch (const Fault&) {
    return {CellValue::Refused};
  } catch (const InputError&) {
    return {CellValue::Refused};
  }
  return field_->kind == Field::Kind::List ? of_members(facts) : of_fact(facts.front());
}

const CellValue& CellReader::of_text(std::string_view text) {
  const auto read = [&](Facts& out) {
    is_json_ ? reader_.add_valued(field_->name, {Json::Kind::String, {}, std::string(text)}, out)
             : reader_.add_typed(field_->name, text, out);
  };
  return texts_.get(text, [&] { return reading_by(read); });
}

const CellValue& CellReader::of_json(std::string_view json) {
  return jsons_.get(json, [&] {
    return reading_by([&](Facts& out) { reader_.add_valued(field_->name, JsonText{{}, json}.parse(), out); });
  });
}

CellValue CellReader::of_fact(const Fact& fact) const {
  if (!is_known(fact.value)) return {};
  if (fact.excludes || (!fact.is_certain() && (!takes_evidence_ || is_ordered(field_->type))))
    return {CellValue::Refused};
  CellValue read{fact.is_certain() ? CellValue::Known : CellValue::Doubted, {}, fact.certainty};
  if (fact.value == Value(true)) read.state |= CellValue::Yes;
  if (field_->type == Type::Choice) {
    const auto code = field_->codes.find(kb_->value_key(fact.value));
    read.value.digits = code == field_->codes.end() ? Field::kOtherValue : code->second;
  } else if (const std::optional<Number> number = encoded(fact.value)) {
    const std::optional<Decimal> decimal = Decimal::of(*number);
    if (!decimal) return {CellValue::Refused};
    read.value = *decimal;
  }
  return read;
}

CellValue CellReader::of_members(const Facts& facts) const {
  CellValue read;
  for (const Fact& fact : facts) {
    if (fact.name.word != field_->name.word || !fact.is_certain()) return {CellValue::Refused};
    if (is_known(fact.value)) read.state = CellValue::Known;
    if (fact.name.is_whole_list()) continue;
    const auto place = field_->codes.find(kb_->value_key(fact.name.arguments.front()));
    if (place == field_->codes.end()) return {CellValue::Refused};
    read.value.digits |= std::int64_t{1} << place->second;
  }
  return read;
}

// $1,234.56 is read as $1,111.11 is. Only a first zero can matter, as no group of thousands starts with one.
std::optional<Decimal> CellReader::by_shape(std::string_view text) {
  std::array<char, 48> shape{};
  if (text.size() > shape.size()) return std::nullopt;
  std::int64_t digits = 0;
  std::int64_t sample = 0;
  unsigned count = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    shape[at] = text[at];
    if (!is_digit(text[at])) continue;
    if (++count > Decimal::kMostDigits) return std::nullopt;
    digits = 10 * digits + (text[at] - '0');
    if (count > 1 || digits != 0) shape[at] = '1';
    sample = 10 * sample + (shape[at] - '0');
  }
  if (sample == 0) return std::nullopt;
  const std::string_view key(shape.data(), text.size());
  const std::optional<Decimal>& form = shapes_.get(key, [&]() -> std::optional<Decimal> {
    try {
      const Value value = ValueReader(*kb_, origin_).value(field_->name, Type::Number, asking(), key);
      const auto* number = std::get_if<Number>(&value);
      const std::optional<Decimal> read = number == nullptr ? std::nullopt : Decimal::of(*number);
      if (!read || std::abs(read->digits) != sample) return std::nullopt;
      return Decimal{read->digits / sample, read->places};
    } catch (const Fault&) {
      return std::nullopt;
    }
  });
  return form ? std::optional(Decimal{digits * form->digits, form->places}) : std::nullopt;
}

}  // namespace hornbook
