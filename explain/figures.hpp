// Numbers and dates as a language writes them.
#pragma once

#include <string>
#include <string_view>

#include "kb/date.hpp"
#include "kb/number.hpp"
#include "support/messages/catalogue.hpp"

namespace hornbook {

std::string figure(const Catalogue& language, const Number& number, std::string_view unit = {});  // £1,200.50
std::string ungrouped(const Catalogue& language, const Number& number);
std::string figure(const Catalogue& language, Date date);

bool is_money(std::string_view unit);

}  // namespace hornbook
