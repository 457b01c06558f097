// What JavaScript can ask of the engine. A call is a JSON object, whose `call` names one of these functions,
// and its reply is JSON too. This is between the engine and frontends/web, and no part of any API.
#pragma once

#include <ostream>

#include "api/service.hpp"

namespace hornbook {

struct Call {
  const Json& request;
  std::string_view attached;  // the bytes of `files`, one after another
  std::ostream& out;

  const std::string& text(std::string_view key) const { return request[key].text; }
  bool flag(std::string_view key) const { return request[key].is(Json::Kind::True); }
  std::size_t count(std::string_view key, std::size_t usual = 0) const;
  std::vector<std::string> texts(std::string_view key) const;
  const Program& base() const;
  Sources files() const;  // Texts are decoded, and pictures and workbooks are as they came.
};

bool is_binary(std::string_view path, std::string_view bytes);

struct Contradicted {
  Answer refusal;
};

std::size_t keep_base(Program program);  // Later calls name it by this number.
void write_diagnostics(JsonWriter& json, const std::vector<Diagnostic>& diagnostics);
void write_result(const Answer& answer, bool as_html, std::ostream& out);

// package_calls.cpp
void load_base(const Call& call);
void run_base(const Call& call);
void decide_case(const Call& call);
void test_base(const Call& call);
void ask_session(const Call& call);
void explain_session(const Call& call);

// page_calls.cpp
void show_screen(const Call& call);
void describe_page(const Call& call);
void list_tests(const Call& call);
void publish_site(const Call& call);

// editor_calls.cpp
void decode_file(const Call& call);
void colour_file(const Call& call);
void complete_in_file(const Call& call);
void format_text(const Call& call);

}  // namespace hornbook
