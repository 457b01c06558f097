// For the tests in Python that compare routes: a base's goals for each line of JSON, through the installed
// header.
#include <hornbook/hornbook.hpp>

#include <iostream>

int main(int count, char** arguments) {
  if (count != 2) return 2;
  try {
    const auto base = hornbook::Base::from_file(arguments[1]);
    for (std::string line; std::getline(std::cin, line); std::cout << '\n') {
      hornbook::Session session(base);
      if (!session.give(line)) return 1;
      for (const std::string& goal : base.goals()) {
        const hornbook::Value value = session.value(goal);
        const double* number = std::get_if<double>(&value);
        std::cout << (number == nullptr ? "null" : std::to_string(*number)) << ' ';
      }
    }
  } catch (const std::exception& error) {
    std::cerr << error.what();
    return 2;
  }
  return 0;
}
