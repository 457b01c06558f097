#include "frontends/python/values.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/facts/fact_reader.hpp"
#include "rules_lang/lint/warnings.hpp"
#include "support/limits.hpp"

namespace hornbook {
namespace {

nb::object imported(const char* module, const char* name) { return nb::module_::import_(module).attr(name); }

std::string type_of(nb::handle value) { return Py_TYPE(value.ptr())->tp_name; }

Json from_float(double number) {
  if (std::isnan(number)) return {Json::Kind::Null};
  if (std::isinf(number)) return {Json::Kind::String, {}, "infinity"};
  return {Json::Kind::Number, {}, fmt::to_string(number)};
}

// Through a Decimal, as `str` refuses a very long int.
Json from_exact(nb::handle number) {
  const nb::object decimal = imported("decimal", "Decimal")(number);
  if (nb::cast<bool>(decimal.attr("is_nan")())) return {Json::Kind::Null};
  return {nb::cast<bool>(decimal.attr("is_finite")()) ? Json::Kind::Number : Json::Kind::String,
          {},
          nb::str(decimal).c_str()};
}

// No input takes this, so its row gets a problem, unless the base does not ask about it.
Json unreadable() { return {Json::Kind::Object, {}, {}, {{Json::Kind::True, "unreadable"}}}; }

// `key` is for errors. In a cell of a frame it is empty, and what cannot be read is no error yet.
Json json_from(nb::handle value, const std::string& key, std::size_t depth);

Json from_mapping(nb::handle mapping, std::size_t depth, bool is_in_cell = false) {
  Json object{Json::Kind::Object};
  // Reading a value can run code that changes the mapping, so its items are copied first.
  const nb::object items = nb::steal(PyMapping_Items(mapping.ptr()));
  if (!items.is_valid()) throw nb::python_error();
  object.items.reserve(nb::len(items));
  for (const nb::handle item : nb::borrow<nb::list>(items)) {
    std::string key = text_from(item[0], "the name of a fact");
    object.items.push_back(json_from(item[1], is_in_cell ? "" : key, depth + 1));
    object.items.back().key = std::move(key);
  }
  return object;
}

Json from_other(nb::handle value, const std::string& key, std::size_t depth) {
  const std::string type = type_of(value);
  if (type.ends_with("NAType") || type.ends_with("NaTType")) return {Json::Kind::Null};
  if (nb::isinstance(value, imported("decimal", "Decimal"))) return from_exact(value);
  if (nb::isinstance(value, imported("datetime", "date")))
    return {Json::Kind::String, {}, nb::str(value).c_str()};
  if (nb::isinstance(value, imported("enum", "Enum"))) return json_from(value.attr("value"), key, depth + 1);
  // A narrow float has its own shortest decimal, and the finest times would come out of `tolist` as ints.
  if (type.starts_with("numpy.float") || type == "numpy.longdouble") return from_exact(nb::str(value));
  if (type == "numpy.datetime64")
    return json_from(value.attr("astype")("datetime64[us]").attr("item")(), key, depth + 1);
  if (type.starts_with("numpy.") && nb::cast<int>(value.attr("ndim")) == 0)
    return json_from(value.attr("item")(), key, depth + 1);
  if (nb::hasattr(value, "items") && nb::hasattr(value, "keys"))
    return from_mapping(value, depth, key.empty());
  if (type == "numpy.ndarray" || nb::isinstance<nb::list>(value) || nb::isinstance<nb::tuple>(value) ||
      PyAnySet_Check(value.ptr())) {
    Json array{Json::Kind::Array};
    for (const nb::handle item : nb::list(value)) array.items.push_back(json_from(item, key, depth + 1));
    return array;
  }
  if (key.empty()) return unreadable();
  throw InputError({}, "`" + key + "` cannot be of type " + type,
                   "give a bool, a number, a text, a date, a list, a dict or None");
}

Json json_from(nb::handle value, const std::string& key, std::size_t depth) {
  if (depth > kMaxNesting)
    throw InputError({}, "`" + key + "` is nested too deeply", "see whether it holds itself");
  if (value.is_none()) return {Json::Kind::Null};
  if (PyBool_Check(value.ptr())) return {value.ptr() == Py_True ? Json::Kind::True : Json::Kind::False};
  if (nb::isinstance<nb::str>(value)) return {Json::Kind::String, {}, text_from(value, "a value")};
  if (nb::isinstance<nb::float_>(value)) return from_float(PyFloat_AsDouble(value.ptr()));
  if (std::int64_t small = 0; nb::isinstance<nb::int_>(value))
    return nb::try_cast(value, small) ? Json{Json::Kind::Number, {}, std::to_string(small)}
                                      : from_exact(value);
  return nb::isinstance<nb::dict>(value) ? from_mapping(value, depth, key.empty())
                                         : from_other(value, key, depth);
}

}  // namespace

std::string text_from(nb::handle text, const char* what) {
  if (!nb::isinstance<nb::str>(text))
    throw InputError({}, std::string(what) + " must be a str, but its type is " + type_of(text));
  Py_ssize_t size = 0;
  if (const char* bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size))
    return {bytes, static_cast<std::size_t>(size)};
  PyErr_Clear();
  throw InputError({}, std::string(what) + " is not valid Unicode",
                   "decode it with the encoding that it was written in");
}

nb::str python_text(std::string_view text) {
  PyObject* const made = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape");
  if (made == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(made);
}

std::vector<std::string> texts_from(const nb::list& texts, const char* what) {
  std::vector<std::string> all;
  for (const nb::handle each : texts) all.push_back(text_from(each, what));
  return all;
}

nb::list python_texts(const std::vector<std::string>& texts) {
  nb::list all;
  for (const std::string& each : texts) all.append(python_text(each));
  return all;
}

void warn_in_python(const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& each : warnings)
    imported("hornbook._results", "warn")(python_text(render(each)), python_text(each.code));
}

Facts facts_from(const KnowledgeBase& kb, nb::handle facts) {
  if (facts.is_none()) return {};
  if (nb::isinstance<nb::str>(facts)) {
    Facts read = FactReader(kb).from_text("facts", text_from(facts, "facts"));
    warn_in_python(RepeatedFacts(kb).among(read, {"facts"}));
    return read;
  }
  return FactReader(kb).from_json({"facts", {}, 0}, json_of_facts(facts));
}

Json json_of_facts(nb::handle facts) {
  if (!nb::isinstance<nb::dict>(facts) && !nb::hasattr(facts, "items"))
    throw InputError({}, "the facts cannot be of type " + type_of(facts),
                     R"(give a dict, such as {"NAME": True})");
  return from_mapping(facts, 0);
}

std::string cell_as_json(nb::handle cell) {
  try {
    return json_text(json_from(cell, {}, 0));
  } catch (const InputError&) {
    return json_text(unreadable());
  }
}

Number number_from(nb::handle number, const char* what, Type type) {
  const Json json = json_from(number, what, 0);
  if (type == Type::Date) {
    if (const std::optional<Date> date = Date::parse(json.text)) return Number(date->days());
    throw InputError({}, std::string("`") + what + "` must be a date",
                     "give a datetime.date, or a text such as 2024-04-06");
  }
  if (const std::optional<Number> exact = Number::parse(json.text)) return *exact;
  throw InputError({}, std::string("`") + what + "` must be a number", "give one such as 1500 or -2.5");
}

nb::object python_value(const Value& value, bool is_whole) {
  if (const auto* truth = std::get_if<bool>(&value)) return nb::bool_(*truth);
  if (const auto* text = std::get_if<std::string>(&value)) return python_text(*text);
  if (const auto* date = std::get_if<Date>(&value)) {
    const auto [year, month, day] = date->parts();
    return imported("datetime", "date")(year, month, day);
  }
  const auto* number = std::get_if<Number>(&value);
  if (number == nullptr) return nb::none();
  nb::object decimal = imported("decimal", "Decimal")(python_text(number->text()));
  return is_whole && number->is_whole() ? nb::int_(decimal) : decimal;
}

bool is_declared_whole(const KnowledgeBase& kb, const Name& name) {
  return FactReader(kb).asking(name).form == Declaration::Form::Whole;
}

nb::dict python_values(const CaseValues& found) {
  const Session& session = found.state.session();
  const std::vector<Atom> names = found.state.reported(found.all);
  const KnowledgeBase& kb = session.kb();
  nb::dict values;
  for (const Atom name : names) {
    values[python_text(kb.text(name))] = python_value(
        session.value(name), kb.atoms[name].input && kb.asking(name).form == Declaration::Form::Whole);
  }
  return values;
}

}  // namespace hornbook
