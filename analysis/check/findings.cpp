#include "analysis/check/findings.hpp"

#include "explain/documents.hpp"
#include "support/text.hpp"

namespace hornbook {

Span span_of_name(const KnowledgeBase& kb, Atom name) {
  const Span declared = kb.declaration(name, [](const Declaration& /*any*/) { return true; }).span;
  return declared.empty() ? Span{kb.atoms[name].mention, kb.atoms[name].mention} : declared;
}

void write_text(const KnowledgeBase& kb, const Audit& audit, bool colour, std::ostream& out) {
  for (const Finding& finding : audit.findings) {
    // Only a warning shows its code by itself.
    const std::string code =
        finding.severity() == Severity::Warning ? "" : " [" + std::string(finding.code) + "]";
    out << render({finding.severity(), kb.sources.place(finding.span), finding.message + code, finding.hint,
                   finding.code},
                  colour);
    if (finding.example && !finding.example->empty())
      out << "  example: " << printable(joined(texts_of(*finding.example))) << '\n';
  }
  for (const std::string& question : audit.undecided) out << "Undecided: " << printable(question) << ".\n";
  const char* const none = audit.undecided.empty() ? "No findings" : "Nothing was found";
  out << (audit.findings.empty() ? none : counted(audit.findings.size(), "finding"))
      << (audit.undecided.empty() ? ".\n" : ", but the check is not complete.\n");
}

void write_json(const KnowledgeBase& kb, const Audit& audit, std::ostream& out) {
  JsonWriter json(out);
  begin_document(json, "check");
  json.begin_array("findings");
  for (const Finding& finding : audit.findings) {
    json.begin_object().string("code", finding.code).string("severity", severity_name(finding.severity()));
    json.string("message", finding.message).string("file", kb.sources.file_at(finding.span.begin).name);
    json.number("line", kb.sources.line(finding.span.begin)).strings("names", finding.names);
    write_facts(json.key("example"), finding.example.value_or(Facts()));
    if (finding.rule != kNone) write_rule(json.key("rule"), cite_rule(kb, finding.rule));
    json.end();
  }
  json.end().strings("undecided", audit.undecided).end();
}

}  // namespace hornbook
