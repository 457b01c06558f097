// Decisions as goals, and knowledge models as functions.
#include <algorithm>
#include <span>
#include <utility>

#include "dmn/translator.hpp"
#include "support/text.hpp"

namespace hornbook::dmn {
namespace {

bool could_heed_null(const Feel& feel) {
  const bool is_strict = feel.kind == Feel::Kind::Number || feel.kind == Feel::Kind::Name ||
                         feel.kind == Feel::Kind::Path || feel.kind == Feel::Kind::Negative ||
                         (feel.kind == Feel::Kind::Binary && feel.text.find_first_of("+-*/") == 0);
  return !is_strict || std::ranges::any_of(feel.parts, could_heed_null);
}

bool mentions_null(const XmlElement& element) {
  return element.text.find("null") != std::string::npos ||
         std::ranges::any_of(element.children, mentions_null);
}

// False if it has a part that is no scalar.
bool add_scalars(Term& term, std::vector<Term*>& scalars) {
  for (auto& [name, field] : term.fields) {
    if (!add_scalars(field, scalars)) return false;
  }
  if (term.is_scalar()) scalars.push_back(&term);
  return term.is_scalar() || term.is(Kind::Record);
}

InputError error_for(const Model& model, const XmlElement& source, const Unfit& unfit) {
  const XmlElement& at = unfit.element != nullptr ? *unfit.element : source;
  const std::string expression = tidy_name(at.child("text").text);
  const std::string what =
      source.name == "decision"
          ? "the decision"
          : (source.name == "inputData" ? "the input"
                                        : (source.name == "definitions" ? "the model" : "the function"));
  return {{model.file, at.line, at.column},
          what + " " + in_quotes(name_of(source)) + " cannot be carried over" +
              (expression.empty() ? "" : ", at `" + shortened(expression, 200) + "`") + ": " + unfit.why,
          "change it in the model, or take it out and write it as rules"};
}

}  // namespace

Translator::Translator(const Model& model) : model_(&model) {
  for (const XmlElement& each : model.root.children) {
    if (each.name != "decision" && each.name != "businessKnowledgeModel" &&
        (each.name != "inputData" || !each.child("variable")))
      continue;
    if (name_of(each).empty() || !elements_.try_emplace(name_of(each), &each).second)
      throw error_for(model, each, {"another part of the model has that name, or it has none"});
    script_.reserve(name_of(each));
  }
  // No text may be taken for one of these, whenever it comes.
  for (const std::string& name : model.names()) script_.note_name(name);
}

std::vector<Passage> Translator::translate() {
  for (const char* kind : {"inputData", "decision", "businessKnowledgeModel"}) {
    for (const XmlElement* each : model_->root.all(kind)) {
      if (!elements_.contains(name_of(*each)) || elements_.at(name_of(*each)) != each) continue;
      in_own_part(*each, [&] {
        const Term term = named(name_of(*each)).value_or(Term());
        const bool is_unused = term.closure && term.closure->model == each && !defined_.contains(each);
        if (is_unused && !defined(*term.closure, {}).result)
          script_.say(comment("No decision calls " + name_of(*each) +
                              ", which could only be written out at a call."));
      });
    }
  }
  if (!model_->root.child("decision"))
    throw InputError({model_->file}, "this model has no decision", "name another file");
  in_own_part(model_->root, [&] { script_.say(asks()); });
  std::rotate(passages_.begin(), passages_.end() - 1, passages_.end());
  return passages_;
}

void Translator::in_own_part(const XmlElement& source, const std::function<void()>& work) {
  Script::Part outer = std::exchange(script_.part, {name_of(source)});
  try {
    work();
  } catch (const Unfit& unfit) {
    script_.part = std::move(outer);
    throw error_for(*model_, source, unfit);
  } catch (const InputError&) {
    script_.part = std::move(outer);
    throw;
  }
  const std::string text = std::exchange(script_.part, std::move(outer)).text;
  if (!text.empty()) passages_.push_back({&source, script_.finished(text)});
}

std::optional<Term> Translator::named_function(const std::string& name) {
  return elements_.contains(name) && elements_.at(name)->name != "inputData" &&
                 !under_way_.contains(elements_.at(name))
             ? named(name)
             : std::nullopt;
}

std::optional<Term> Translator::named(const std::string& name) {
  if (known_.contains(name)) return known_.at(name);
  if (!elements_.contains(name)) return std::nullopt;
  const XmlElement& element = *elements_.at(name);
  if (!under_way_.insert(&element).second) throw Unfit{"it depends on itself, through " + in_quotes(name)};
  Term term;
  in_own_part(element, [&] {
    if (element.name == "decision") return void(term = decision(element));
    if (element.name == "inputData") {
      term = input({name}, model_->type_of(element.child("variable")), false);
      return void(std::ranges::copy(model_->notes_on(element), std::back_inserter(term.input->notes)));
    }
    term = {.kind = Kind::Function,
            .closure = std::make_shared<Closure>(Closure{model_->logic_of(element), {}, &element})};
    if (term.closure->function.kind != Feel::Kind::Function) throw Unfit{"its logic is no function"};
  });
  under_way_.erase(&element);
  return known_[name] = term;
}

// Camunda knows a required decision by its id, and by the names of its outputs.
Scope Translator::scope_of(const XmlElement& decision) {
  Scope scope;
  for (const XmlElement* requirement : decision.all("informationRequirement")) {
    const std::string& link = requirement->child("requiredDecision")["href"];
    for (const XmlElement* other : model_->root.all("decision")) {
      if (!model_->is_camundas || link != "#" + (*other)["id"]) continue;
      const Term term = scope[(*other)["id"]] = named(name_of(*other)).value_or(Term());
      const std::vector<const XmlElement*> outputs = other->child("decisionTable").all("output");
      for (const XmlElement* output : outputs) {
        const std::string name = tidy_name((*output)["name"]);
        scope[name] = outputs.size() == 1 ? term : path(term, name);
      }
    }
  }
  return scope;
}

Term Translator::decision(const XmlElement& element) {
  const Scope scope = scope_of(element);
  for (const std::string& note : model_->notes_on(element)) script_.say(comment(note));
  Term term = meaning_as({name_of(element)}, model_->logic_of(element), scope,
                         kind_of(model_->type_of(element.child("variable"))));
  if (term.is(Kind::Null)) {
    script_.say("if false then " + written_name(name_of(element)) + " = 0  # It is null in every case.");
    script_.say("goal " + (term.text = written_name(name_of(element))));
  }
  declare_goals(term);
  return term;
}

void Translator::declare_goals(const Term& term) {
  if (term.is_scalar()) script_.say("goal " + term.text);
  for (const auto& [name, field] : term.fields) declare_goals(field);
  if (!term.is(Kind::List)) return;
  const Script::Block block(script_, term.items->variable, term.items->member);
  declare_goals(term.items->item);
}

// A structure becomes a parameter for each field. Nothing for what no argument can be.
std::optional<Term> Translator::parameter(const XmlElement& typed, const std::vector<std::string>& path,
                                          Kind untyped, Defined& made, std::vector<Term>& variables) {
  const ItemType type = model_->type_of(typed);
  Term term{type.components.empty() || type.lists != 0 ? kind_of(type) : Kind::Record};
  if (term.is(Kind::Open)) term.kind = untyped;
  for (const XmlElement* each :
       term.is(Kind::Record) && path.size() < 4 ? type.components : std::vector<const XmlElement*>()) {
    std::vector<std::string> longer = path;
    longer.push_back(tidy_name((*each)["name"]));
    const std::optional<Term> field = parameter(*each, longer, Kind::Open, made, variables);
    if (!field) return std::nullopt;
    term.fields.emplace_back(longer.back(), *field);
  }
  if (!term.fields.empty()) return term;
  if (!term.is(Kind::Number) && !term.is(Kind::Text) && !term.is(Kind::Date)) return std::nullopt;
  made.parameters.push_back(path);
  made.kinds.push_back(term.kind);
  return variables.emplace_back(Term{term.kind, script_.variable(joined(path, "_")), Term::Form::Variable});
}

bool Translator::write_define(const Closure& closure, const Scope& first_call, Defined& made) {
  const XmlElement& source = *closure.model;
  const std::string name = name_of(source);
  const Feel& body = closure.function.parts.back();
  Scope scope;
  std::vector<Term> variables;
  for (const Feel& each : std::span(closure.function.parts).first(closure.function.parts.size() - 1)) {
    // With no type, it takes that of its first argument. But a written number may be needed as such, as for
    // places.
    const Term argument = first_call.contains(each.text) ? first_call.at(each.text) : Term();
    const Kind shown = argument.is(Kind::Open) ? argument.input->kind : argument.kind;
    const std::optional<Term> term =
        parameter(*each.element, {each.text}, argument.form == Term::Form::Literal ? Kind::Open : shown, made,
                  variables);
    if (!term || mentions_null(*closure.function.element)) return false;
    scope[each.text] = *term;
  }
  // For the calls inside it.
  const Kind stated = kind_of(model_->type_of(
      body.element->child("output") && (*body.element)["typeRef"].empty() ? body.element->child("output")
                                                                          : *body.element));
  const Kind of_variable = kind_of(model_->type_of(source.child("variable")));
  const Kind expected =
      stated != Kind::Open ? stated : (of_variable != Kind::Open ? of_variable : Kind::Number);
  made.result = name_term(expected, written_name(name));
  made.heeds_null = could_heed_null(body);
  Term result = meaning_as({name}, body, scope);
  std::vector<Term*> scalars;
  if (made.is_recursive && !result.is(expected))
    throw Unfit{"it calls itself, and its result is no number, text, date or truth of a stated type"};
  if (!add_scalars(result, scalars) || scalars.empty()) return false;
  if (!made.is_recursive && std::ranges::any_of(scalars, &Term::null_is_no)) return false;

  std::vector<std::string> parameters;
  for (std::size_t place = variables.size(); place-- != 0;) {
    const Term& variable = variables[place];
    if (made.is_recursive || script_.part.text.find(variable.text) != std::string::npos) {
      parameters.insert(
          parameters.begin(),
          variable.text +
              (variable.is(Kind::Number) ? " number" : (variable.is(Kind::Date) ? " date" : " text")));
    } else {
      made.kinds.erase(made.kinds.begin() + static_cast<std::ptrdiff_t>(place));
      made.parameters.erase(made.parameters.begin() + static_cast<std::ptrdiff_t>(place));
    }
  }
  if (parameters.empty()) return false;
  std::vector<std::string> heads;
  for (const Term* each : scalars) heads.push_back(each->text + "(" + joined(parameters) + ")");
  std::string notes;
  for (const std::string& note : model_->notes_on(source)) notes += comment(note);
  script_.part.text = notes + "define " + joined(heads) + "\n" + script_.part.text + "end\n";
  made.result = result;
  return true;
}

Translator::Defined& Translator::defined(const Closure& closure, const Scope& first_call) {
  const auto [found, is_new] = defined_.try_emplace(closure.model);
  Defined& made = found->second;
  if (!is_new) return made.is_recursive |= made.is_under_way, made;
  made.is_under_way = true;
  in_own_part(*closure.model, [&] {
    if (write_define(closure, first_call, made)) return;
    made.result.reset();
    script_.part.text.clear();
  });
  made.is_under_way = false;
  return made;
}

Term Translator::call(const Closure& closure, const std::vector<std::pair<std::string, Term>>& arguments) {
  const std::span parameters = std::span(closure.function.parts).first(closure.function.parts.size() - 1);
  const bool are_named = !arguments.empty() && !arguments.front().first.empty();
  if (!are_named && arguments.size() != parameters.size())
    throw Unfit{"it gives " + counted(arguments.size(), "argument") + " to a function of " +
                std::to_string(parameters.size())};
  Scope scope = closure.scope;
  for (std::size_t place = 0; place < parameters.size(); ++place)
    scope[parameters[place].text] = are_named ? Term() : arguments[place].second;
  for (const auto& [name, value] : are_named ? std::span(arguments) : std::span(arguments).first(0)) {
    if (std::ranges::count(parameters, name, &Feel::text) == 0)
      throw Unfit{"the function has no parameter `" + name + "`"};
    scope[name] = value;
  }
  const Defined* const made = closure.model == nullptr ? nullptr : &defined(closure, scope);
  std::vector<std::string> texts;
  Term needs;
  for (std::size_t place = 0; made != nullptr && made->result && place < made->parameters.size(); ++place) {
    const std::vector<std::string>& path = made->parameters[place];
    Term value = scope[path.front()];
    for (const std::string& field : std::span(path).subspan(1)) value = this->path(value, field);
    value = flattened(value, made->kinds[place]);
    if (!value.is(made->kinds[place])) break;
    // As an argument, a word in quotes is a constant.
    texts.push_back(value.is(Kind::Text) || value.text.ends_with('"') ? value.value() : value.text);
    if (made->heeds_null && (!value.may_lack.empty() || value.may_fail))
      needs.waits.insert(value.form == Term::Form::Name ? value.text + " = " + value.value() : kUnguarded);
    needs.from(value);
  }
  if (made == nullptr || !made->result || texts.size() != made->parameters.size()) {
    for (const Feel& each : parameters) {
      if (each.element != nullptr && kind_of(model_->type_of(*each.element)) != Kind::Open)
        scope[each.text] = settled(scope[each.text], kind_of(model_->type_of(*each.element)));
    }
    return meaning(closure.function.parts.back(), scope);
  }
  Term result = *made->result;
  std::vector<Term*> scalars;
  add_scalars(result, scalars);
  for (Term* each : scalars) {
    std::set<std::string> waits = needs.waits;
    // What it waits for inside has no name out here.
    if (!each->waits.empty() || made->is_under_way) waits.insert(kUnguarded);
    *each = name_term(each->kind, each->text + "(" + joined(texts) + ")", std::move(waits));
  }
  return result;
}

}  // namespace hornbook::dmn
