// Prints the median time of an order of three lines through the installed header, in seconds, and its total.
// Usage: bench_catalogue BASE PRODUCTS ORDERS
#include <algorithm>
#include <chrono>
#include <hornbook/hornbook.hpp>
#include <iostream>
#include <string>
#include <vector>

int main(int count, char** arguments) try {
  if (count != 4) return 2;
  const hornbook::Base base = hornbook::Base::from_file(arguments[1]);
  const std::size_t products = std::stoul(arguments[2]);
  std::vector<double> times(std::stoul(arguments[3]));
  double sum = 0;
  for (std::size_t order = 0; order < times.size(); ++order) {
    const auto start = std::chrono::steady_clock::now();
    hornbook::Session session(base);
    for (std::size_t line = 3 * order; line < 3 * order + 3; ++line) {
      const std::string name = "l" + std::to_string(line);
      session.give_fact("line", {name});
      session.give_fact("sku", {name}, "p" + std::to_string(line * 7919 % products));
      session.give_fact("quantity", {name}, 2);
    }
    sum += std::get<double>(session.value("total"));
    times[order] = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  std::ranges::sort(times);
  std::cout << times[times.size() / 2] << ' ' << static_cast<long>(sum) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
