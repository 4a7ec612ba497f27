// Times the reading of sentences of 30 words in a furnished room, on one core.

#include <fmt/format.h>

#include <algorithm>
#include <ctime>

#include "core/director/sentence.h"
#include "core/language/stems.h"

int main() {
  using namespace understudy;
  constexpr int kRuns = 21;
  constexpr const char* kSentences[] = {
      "Before you hit the bag, could you kick the ball with your left foot, carry the box over to the table, and then "
      "sink wearily onto the sofa for eleven seconds",
      "A tired old man shuffles forward a few steps while rubbing his sore back, peers nervously into the distance, "
      "shakes an angry fist at the crowd, and finally takes a bow",
      "She polishes a silver trumpet, juggles three flaming torches, hails a passing taxi, fumbles around for her "
      "house "
      "keys, serves a tennis ball and then blows out all the birthday candles"};
  std::vector<PlacedProp> props;
  for (const PropType type :
       {PropType::Sofa, PropType::Table, PropType::Bag, PropType::Ball, PropType::Box, PropType::Stairs}) {
    Prop prop = default_prop(type);
    prop.position = at_height(4 * facing(static_cast<float>(props.size())), 0);
    props.push_back({prop, placement(prop)});
  }
  const Matcher matcher = shipped_matcher();
  const auto milliseconds = [&](const char* sentence) {
    const std::clock_t began = std::clock();
    (void)read_script(sentence, {props}, matcher);
    return 1000.0 * static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
  };
  fmt::print("The first reading, which packs the text model: {:.0f} ms\n", milliseconds(kSentences[2]));
  for (const char* sentence : kSentences) {
    std::vector<double> times(kRuns);
    std::ranges::generate(times, [&] { return milliseconds(sentence); });
    std::ranges::sort(times);
    fmt::print("{:5.1f} ms for {} words: {:.50}...\n", times[kRuns / 2], plain_words(sentence).size(), sentence);
  }
}
