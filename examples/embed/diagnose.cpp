// Hornbook inside a program: the program answers the questions, and prints the explanation.
#include <hornbook/hornbook.hpp>
#include <iostream>

int main() {
  try {
    const auto base = hornbook::Base::from_text(R"(
        term EGG means "Engine is getting gas"
        goal PIGN means "Problem with the ignition"
        if EGG and ETO then PIGN
        if FT and FC then EGG)");
    hornbook::Session session(base);
    session.give("FT, FC");
    while (const auto question = session.next_question()) {
      std::cout << question->text << " yes\n";
      session.give(question->name, true);
    }
    std::cout << session.how("PIGN").text;
    return session.holds("PIGN") ? 0 : 1;
  } catch (const hornbook::Error& error) {
    std::cerr << error.what();
    return 2;
  }
}
