#include "workbook/xml.hpp"

#include <expat.h>

#include <algorithm>
#include <memory>

#include "support/interruption.hpp"
#include "support/limits.hpp"

namespace hornbook {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

// No exception may pass through Expat, so one is kept until it has returned.
struct XmlRun {
  template <class Work>
  static void guarded(void* data, Work work) {
    XmlRun& run = *static_cast<XmlRun*>(data);
    if (run.failure || run.handler->is_done) return;
    try {
      work(run);
    } catch (...) {
      run.failure = std::current_exception();
    }
    if (run.failure || run.handler->is_done) XML_StopParser(run.parser, XML_FALSE);
  }

  static void open(void* data, const char* name, const char** pairs) {
    guarded(data, [&](XmlRun& run) {
      if (++run.depth > kMaxNesting)
        throw LimitError(run.handler->here(), "this XML is nested more than 200 deep",
                         "save the file again with its own program");
      run.handler->open(local_name(name), {pairs});
    });
  }

  static void close(void* data, const char* name) {
    guarded(data, [&](XmlRun& run) {
      --run.depth;
      run.handler->close(local_name(name));
    });
  }

  static void add_text(void* data, const char* text, int size) {
    guarded(data, [&](XmlRun& run) { run.handler->add_text({text, static_cast<std::size_t>(size)}); });
  }

  static void refuse_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                             int /*has_subset*/) {
    guarded(data, [](XmlRun& run) {
      throw InputError(run.handler->here(), "this XML has a DOCTYPE, which could declare entities",
                       "remove it; no workbook or model needs one");
    });
  }

  XML_Parser parser;
  XmlHandler* handler;
  std::size_t depth = 0;
  std::exception_ptr failure{};
};

class XmlTreeBuilder : public XmlHandler {
 public:
  void open(std::string_view name, XmlAttributes attributes) override {
    constexpr std::size_t kMostElements = 2'000'000;
    if (++count_ > kMostElements)
      throw LimitError(here(), "this XML has more than 2,000,000 elements", "split it");
    const Place place = here();
    XmlElement& element =
        path.emplace_back(XmlElement{.name = std::string(name), .line = place.line, .column = place.column});
    for (const char** pair = attributes.pairs; *pair != nullptr; pair += 2) {
      const bool is_namespace = std::string_view(*pair).starts_with("xmlns:");
      element.attributes.emplace_back(is_namespace ? *pair : local_name(*pair), pair[1]);
    }
  }

  void close(std::string_view /*name*/) override {
    path[path.size() - 2].children.push_back(std::move(path.back()));
    path.pop_back();
  }

  void add_text(std::string_view text) override { path.back().text += text; }

  std::vector<XmlElement> path{1};

 private:
  std::size_t count_ = 0;
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs; *pair != nullptr; pair += 2) {
    if (**pair == name.front() && *pair == name) return pair[1];
  }
  return {};
}

void read_xml(const std::string& file, const ReadBytes& read, XmlHandler& handler) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlRun run{parser.get(), &handler};
  handler.here = [&] {
    return Place{file, static_cast<std::size_t>(XML_GetCurrentLineNumber(run.parser)),
                 static_cast<std::size_t>(XML_GetCurrentColumnNumber(run.parser)) + 1};
  };
  XML_SetUserData(run.parser, &run);
  XML_SetElementHandler(run.parser, XmlRun::open, XmlRun::close);
  XML_SetCharacterDataHandler(run.parser, XmlRun::add_text);
  XML_SetStartDoctypeDeclHandler(run.parser, XmlRun::refuse_doctype);
  constexpr int kPiece = 1 << 18;
  for (std::size_t got = 1, sent = 0; got != 0; sent += got) {
    stop_if_interrupted();
    // Expat holds an unfinished tag, and reads it again with each piece.
    if (sent - static_cast<std::size_t>(std::max<XML_Index>(XML_GetCurrentByteIndex(run.parser), 0)) >
            kMaxRowBytes &&
        XML_GetCurrentByteIndex(run.parser) >= 0)
      throw LimitError(handler.here(), "a tag here is over the limit of 16 MiB",
                       "save the file again with its own program");
    auto* const room = static_cast<char*>(XML_GetBuffer(run.parser, kPiece));
    if (room == nullptr) throw std::bad_alloc();
    got = read(room, kPiece);
    const XML_Status status = XML_ParseBuffer(run.parser, static_cast<int>(got), got == 0 ? 1 : 0);
    if (run.failure) std::rethrow_exception(run.failure);
    if (handler.is_done) return;
    if (status != XML_STATUS_OK)
      throw InputError(handler.here(),
                       std::string("this is not valid XML: ") + XML_ErrorString(XML_GetErrorCode(run.parser)),
                       "the file may be cut off or damaged; save it again with its own program");
  }
}

XmlElement XmlElement::read(const std::string& file, const ReadBytes& read) {
  XmlTreeBuilder builder;
  read_xml(file, read, builder);
  return std::move(builder.path.front().children.front());
}

const std::string& XmlElement::operator[](std::string_view attribute) const {
  static const std::string none;
  const auto found = std::ranges::find(attributes, attribute, &std::pair<std::string, std::string>::first);
  return found == attributes.end() ? none : found->second;
}

const XmlElement& XmlElement::child(std::string_view wanted) const {
  static const XmlElement none;
  const auto found = std::ranges::find(children, wanted, &XmlElement::name);
  return found == children.end() ? none : *found;
}

std::vector<const XmlElement*> XmlElement::all(std::string_view wanted) const {
  std::vector<const XmlElement*> found;
  for (const XmlElement& each : children) {
    if (each.name == wanted) found.push_back(&each);
  }
  return found;
}

}  // namespace hornbook
