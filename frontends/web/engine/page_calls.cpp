// The calls behind a published page, and behind the studio's views of a base.
#include <sstream>

#include "consult/session_file.hpp"
#include "frontends/screens/site.hpp"
#include "frontends/web/engine/calls.hpp"

namespace hornbook {

void show_screen(const Call& call) {
  write_screen(call.base(), call.request,
               {.is_reader = call.flag("author"), .reads_english = call.flag("readsEnglish")}, call.out);
}

// What `publish` would write into the page, for one that stays open while its base changes.
void describe_page(const Call& call) {
  const KnowledgeBase& kb = call.base().kb();
  JsonWriter json(call.out, 0);
  json.begin_object().string("language", page_word(kb, "language")).begin_object("words");
  for (const std::string& key : call.texts("words")) json.string(key, page_word(kb, key));
  write_pictures(json.end(), kb);
  json.end();
}

void list_tests(const Call& call) {
  const KnowledgeBase& kb = call.base().kb();
  const TestRun run = run_tests(call.base(), false);
  JsonWriter json(call.out, 0);
  json.begin_object().string("summary", summary_of(run)).begin_array("tests");
  for (const auto& [test, failures, explanation] : run.results) {
    const Place place = kb.sources.place(test->span);
    std::ostringstream session;
    SessionFile("test").write(test->given, session);
    json.begin_object().string("name", test->name).string("file", place.file).number("line", place.line);
    json.strings("failures", failures)
        .string("explanation", explanation)
        .string("session", session.view())
        .end();
  }
  json.end().end();
}

void publish_site(const Call& call) {
  std::ostringstream site;
  write_site(call.base(), call.attached, {}, site);
  JsonWriter(call.out, 0)
      .begin_object()
      .string("site", site.view())
      .string("warning", warning_of_site(call.base().kb()).message)
      .end();
}

}  // namespace hornbook
