// What a module has behind its doors. The engine and the reader of workbooks each define it.
#pragma once

#include <string>
#include <string_view>

namespace hornbook {

std::string reply_to_call(std::string_view request, std::string_view attached);

}  // namespace hornbook
