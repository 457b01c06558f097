#include "rules_lang/compiler.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <set>

#include "facts/fact_reader.hpp"
#include "formats/dimacs.hpp"
#include "kb/roles.hpp"
#include "rules_lang/check/checker.hpp"
#include "rules_lang/check/declarations.hpp"
#include "rules_lang/grounder.hpp"
#include "rules_lang/lower/plain_rules.hpp"
#include "rules_lang/syntax/parser.hpp"
#include "rules_lang/syntax/read_ahead.hpp"
#include "source/input_file.hpp"
#include "source/limits.hpp"

namespace hornbook {
namespace {

RuleKind kind_of(Node statement) {
  switch (statement.kind()) {
    case Syntax::If: return statement.first().next().is(Syntax::False) ? RuleKind::Never : RuleKind::If;
    case Syntax::Never: return RuleKind::Never;
    case Syntax::Fact: return RuleKind::Fact;
    case Syntax::Let: return RuleKind::Let;
    default: return RuleKind::Always;
  }
}

std::string identity_of(const std::string& path) {
  std::error_code error;
  const std::string resolved = std::filesystem::canonical(path, error);
  return error ? path : resolved;
}

class Compiler {
 public:
  Compiler(KnowledgeBase& kb, const Reading& reading)
      : kb_(&kb),
        reading_(&reading),
        report_(kb.sources),
        draft_(kb, report_),
        grounder_(draft_, reading.max_instances),
        lowering_(draft_, reading.classical, [this](const auto& tuple) { return grounder_.matches(tuple); }) {
  }

  void compile(BaseFormat format, const std::vector<Seed>& seeds) {
    const SourceFile& file = *kb_->sources.files().front();
    draft_.expect_text(file.text.size());
    if (format == BaseFormat::TellAsk) keep_case();
    if (format == BaseFormat::Dimacs) {
      reporting(report_, [&] { read_dimacs(file, reading_->classical, draft_); });
    } else {
      included_.insert(identity_of(file.path));
      read(file, format == BaseFormat::TellAsk ? Dialect::TellAsk : Dialect::Rules, 0);
    }
    if (!reading_->query.empty()) read_query();
    add_query();
    check();
    lower(seeds);
    finish_base(draft_, report_);
    for (const Node test : tests_)
      reporting(report_, [&] { kb_->tests.push_back(FactReader(*kb_).test(test)); });
    report_.throw_if_errors();
    kb_->warnings = report_.warnings();
  }

 private:
  struct Pending {
    Node statement;
    RuleId rule;
  };

  void keep_case() {
    kb_->names = kb_->predicate_ids = kb_->constant_ids = NameTable(NameTable::Matching::SameCase);
  }

  void read(const SourceFile& file, Dialect dialect, std::size_t depth) {
    PlainRules plain(draft_, reading_->classical);
    ReadAhead parser(file, dialect);
    std::vector<Fault> faults;
    for (auto tree = std::make_unique<SyntaxTree>(); parser.read(*tree, faults);) {
      for (const Fault& fault : faults) fault.report_to(report_);
      const std::size_t kept = pending_.size() + tests_.size() + queries_.size();
      plain.start(*tree);
      for (const std::uint32_t root : tree->roots) {
        const Node statement(*tree, root);
        const bool first = std::exchange(at_start_, false);
        if (statement.is(Syntax::CaseSensitive) && first) {
          keep_case();
          plain.start(*tree);
        } else {
          reporting(report_, [&] { add(statement, plain, depth); });
        }
      }
      if (pending_.size() + tests_.size() + queries_.size() > kept) {
        trees_.push_back(std::exchange(tree, std::make_unique<SyntaxTree>()));
      }
    }
  }

  void add(Node statement, PlainRules& plain, std::size_t depth) {
    switch (statement.kind()) {
      case Syntax::Ask:
      case Syntax::Term:
      case Syntax::Goal: return declare(statement, draft_);
      case Syntax::Test: return tests_.push_back(statement);
      case Syntax::Query: return queries_.push_back(statement);
      case Syntax::Include: return include(statement, depth);
      case Syntax::Title:
        if (depth == 0 || kb_->title.empty()) kb_->title = statement.first().text();
        return;
      case Syntax::CaseSensitive:
        if (kb_->names.key("A") == "A") return;  // An included file may repeat it.
        throw Fault{statement.span(), "`case sensitive` must be the first statement",
                    "move it to the top of the main file"};
      default: add_rule(statement, plain);
    }
  }

  void add_rule(Node statement, PlainRules& plain) {
    Node label;
    if (statement.is(Syntax::Annotated)) {
      label = statement.part(Syntax::Label);
      annotate(label, statement.part(Syntax::Because));
      statement = label ? label.next() : statement.first();
    }
    const RuleKind kind = kind_of(statement);
    const RuleId rule =
        draft_.add_rule(statement.span(), kind, !label && kind != RuleKind::Fact && kind != RuleKind::Let);
    // Clauses keep the author's order, so once one rule has to wait, all later ones do.
    if (pending_.empty() && plain.is_plain(statement)) return plain.add(statement, rule);
    if (kind == RuleKind::Let) {
      declare(statement, draft_);
      kb_->attributes[kb_->atoms[Scope(draft_).atom(statement.first())].detail].computation =
          size32(kb_->computations);
      kb_->computations.emplace_back();
    }
    pending_.push_back({statement, rule});
  }

  void annotate(Node label, Node because) {
    RuleNotes notes{label ? label.first().text() : "", because ? because.first().text() : ""};
    if (label) {
      const auto [other, is_new] = labels_.try_emplace(kb_->names.key(notes.name), label.first().span());
      if (!is_new) {
        throw Fault{label.first().span(), "two rules are called " + quoted_source(label.first()),
                    "rename one of them", other->second, "the other is here"};
      }
    }
    kb_->notes[size32(kb_->rules)] = std::move(notes);
  }

  void include(Node statement, std::size_t depth) {
    const Span span = statement.first().span();
    const std::string path =
        std::filesystem::path(kb_->sources.file_at(span.begin).path).parent_path() / statement.first().text();
    if (!included_.insert(identity_of(path)).second) return;
    if (depth == kMaxIncludeDepth)
      throw Fault{span, "includes are nested more than 32 deep", "include the files from the main one"};
    const SourceFile* file = known_file(path);
    try {
      if (file == nullptr) file = &kb_->sources.add(path, InputFile(path == "-" ? "./-" : path).read_all());
    } catch (const InputError& error) {
      const Diagnostic& cause = error.diagnostics().front();
      if (cause.place.line != 0) throw;
      throw Fault{span, path + ": " + cause.message, cause.hint};
    }
    read(*file, Dialect::Rules, depth + 1);
  }

  const SourceFile* known_file(const std::string& path) const {
    const auto& files = kb_->sources.files();
    const auto found = std::ranges::find(files, path, &SourceFile::path);
    return found == files.end() ? nullptr : found->get();
  }

  void read_query() {
    const std::string name = "--entails";
    const SourceFile* file = known_file(name);
    if (file == nullptr) file = &kb_->sources.add(name, decoded(name, reading_->query));
    SyntaxTree& tree =
        *trees_.emplace_back(std::make_unique<SyntaxTree>(parse(*file, Dialect::Formula, report_)));
    queries_.clear();
    if (tree.roots.empty() && report_.errors() == 0)
      throw InputError({name}, "the formula is empty", "write one, such as \"A and B -> C\"");
    if (tree.roots.empty()) return;
    if (kb_->numbered) name_variables(tree, draft_);
    queries_.emplace_back(tree, tree.roots.front());
  }

  void add_query() {
    if (queries_.empty()) return;
    if (queries_.size() > 1)
      report_.error(queries_[1].span(), "a file has one query", "join the two with `&`, or remove one");
    const Node query = queries_.front();
    if (reading_->classical) {
      kb_->query = draft_.add_rule(query.span(), RuleKind::Always, false);
      draft_.add_rule(query.span(), RuleKind::Always, false);
      pending_.push_back({query, kb_->query});
    }
  }

  void check() {
    Checker checker(draft_);
    for (const Pending& each : pending_) reporting(report_, [&] { checker.check(each.statement); });
    checker.finish();
    if (!reading_->classical && !queries_.empty() && queries_.front().first().is_word()) {
      reporting(report_, [&] { kb_->goals.push_back(draft_.word(queries_.front().first())); });
    }
  }

  void lower(const std::vector<Seed>& seeds) {
    // Lowering finds errors of its own, so the statements that are sound go through it in any case.
    const bool faulty = report_.errors() != 0;
    for (const Pending& each : pending_) {
      if (faulty && !is_sound(each.statement)) continue;
      reporting(report_, [&] {
        if (each.statement.contains(Syntax::Variable)) return grounder_.add(each.statement, each.rule);
        lowering_.lower(each.statement, each.rule);
      });
    }
    report_.throw_if_errors();
    for (const Seed& seed : seeds) {
      const Atom atom = draft_.instance(*seed.name);
      if (seed.holds) kb_->atoms[atom].possible = true;
    }
    reporting(report_, [&] { grounder_.ground(lowering_, reading_->classical); });
    report_.throw_if_errors();
  }

  bool is_sound(Node statement) const { return !report_.has_error_in(statement.span()); }

  KnowledgeBase* kb_;
  const Reading* reading_;
  Report report_;
  Draft draft_;
  Grounder grounder_;
  Lowering lowering_;
  std::vector<std::unique_ptr<SyntaxTree>> trees_;
  std::vector<Pending> pending_;
  std::vector<Node> tests_;
  std::vector<Node> queries_;
  std::set<std::string> included_;
  std::map<std::string, Span> labels_;
  bool at_start_ = true;
};

}  // namespace

SharedBase compile(Sources sources, BaseFormat format, const Reading& reading,
                   const std::vector<Seed>& seeds) {
  auto kb = std::make_shared<KnowledgeBase>();
  kb->sources = std::move(sources);
  Compiler(*kb, reading).compile(format, seeds);
  return kb;
}

}  // namespace hornbook
