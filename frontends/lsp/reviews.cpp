#include "frontends/lsp/reviews.hpp"

#include "analysis/check/check.hpp"
#include "api/service.hpp"
#include "support/interruption.hpp"

namespace hornbook {
namespace {

std::future<Notices> review_in_background(const std::string& main, const std::atomic<bool>& is_cancelled,
                                          std::function<Notices()> work) {
  return std::async(std::launch::async, [main, &is_cancelled, work = std::move(work)]() -> Notices {
    const Interruption interruption([&] { return is_cancelled.load(); });
    try {
      return work();
    } catch (const InputError& error) {
      return {{main,
               {},
               Severity::Note,
               "this base could not be checked: " + error.diagnostics().front().message}};
    } catch (const std::exception& error) {
      return {{main, {}, Severity::Note, std::string("this base could not be checked: ") + error.what()}};
    }
  });
}

bool is_ready(const std::future<Notices>& result) {
  return result.valid() && result.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace

Reviews::~Reviews() {
  for (Review& review : running_) review.is_cancelled = true;
}

void Reviews::cancel(const std::string& token) {
  for (Review& review : running_) {
    if (review.token == token) review.is_cancelled = true;
  }
}

void Reviews::report(const Review& review, std::string_view kind) {
  if (!review.is_shown) return;
  connection_->notify("$/progress", [&](JsonWriter& json) {
    json.begin_object().string("token", review.token).begin_object("value").string("kind", kind);
    if (kind == "begin")
      json.string("title", "Checking " + std::filesystem::path(review.main).filename().string())
          .boolean("cancellable", true);
    json.end().end();
  });
}

void Reviews::start(const std::string& main, const OpenBase& base) {
  if (!base.program) return;
  Review& review = running_.emplace_back();
  review.main = main;
  review.revision = base.revision;
  review.token = "review-" + std::to_string(++started_);
  review.tests = review_in_background(main, review.is_cancelled, [program = *base.program] {
    return notices_of(program.kb(), answer_tests(program, false).as<Tested>()->run);
  });
  if (shows_progress_) {
    review.request = connection_->request("window/workDoneProgress/create", [&](JsonWriter& json) {
      json.begin_object().string("token", review.token).end();
    });
  }
}

void Reviews::take_consent(const std::string& request) {
  for (Review& review : running_) {
    if (review.request == request && !std::exchange(review.is_shown, true)) report(review, "begin");
  }
}

bool Reviews::collect(Review& review) {
  const auto found = workspace_->bases().find(review.main);
  if (found == workspace_->bases().end() || found->second.revision != review.revision)
    review.is_cancelled = true;
  const bool has_tested = is_ready(review.tests);
  if (!has_tested && !is_ready(review.findings)) return false;
  Notices notices = (has_tested ? review.tests : review.findings).get();
  if (review.is_cancelled) return false;
  OpenBase& base = found->second;
  for (Notice& notice : notices) notice.path = workspace_->as_opened(notice.path);
  std::ranges::move(notices, std::back_inserter(base.review));
  if (has_tested && base.program) {
    // The compiler has warned of undeclared inputs already.
    review.findings = review_in_background(review.main, review.is_cancelled, [program = *base.program] {
      return notices_of(program.kb(), answer_check(program, {{"undeclared"}}).as<Checked>()->audit);
    });
  }
  return true;
}

bool Reviews::update() {
  for (auto& [main, base] : workspace_->bases()) {
    if (base.is_compiled && std::exchange(base.wants_review, false) && base.is_sound) start(main, base);
  }
  bool has_news = false;
  for (Review& review : running_) has_news = collect(review) || has_news;
  return has_news;
}

void Reviews::close_finished() {
  running_.remove_if([&](const Review& review) {
    const bool is_done = !review.tests.valid() && !review.findings.valid();
    if (is_done) report(review, "end");
    return is_done;
  });
}

}  // namespace hornbook
