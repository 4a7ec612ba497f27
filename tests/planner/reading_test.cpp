#include "core/language/reading.h"

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/language/stems.h"
#include "tests/planner/shipped.h"

namespace understudy {
namespace {

PromptReading reading_of(std::string_view prompt) {
  return read_prompt(prompt, Matcher(shipped_planner().vocabulary(), {}));
}

Amount amount_of(std::string_view text) {
  Words words = plain_words(text);
  return take_amount(words);
}

TEST(Reading, CountsInWordsDigitsAndUnits) {
  EXPECT_EQ(amount_of("Bow TWICE!").times, 2);
  EXPECT_EQ(amount_of("do twelve deep squats").times, 12);
  EXPECT_EQ(amount_of("take a couple of small steps").steps, 2);
  EXPECT_EQ(amount_of("turn one hundred and thirty five degrees").degrees, 135);
  EXPECT_EQ(amount_of("turn 45°").degrees, 45);
  EXPECT_EQ(amount_of("run 2.5m").metres, 2.5F);
  EXPECT_NEAR(amount_of("jog ten feet").metres.value_or(0), 3.048, 1e-4);
  EXPECT_TRUE(amount_of("keep punching").endless);
  EXPECT_TRUE(amount_of("jump 99999999999 times").capped);
  for (const char* plain :
       {"stand on one leg with two arms out", "jump with two feet", "a person sidesteps", "high five"}) {
    EXPECT_EQ(amount_of(plain), Amount()) << plain;
  }
}

TEST(Reading, TellsInOrderFromAtOnce) {
  EXPECT_EQ(reading_of("She crouches, looks behind her, runs off").phases.size(), 3U);
  EXPECT_EQ(reading_of("jump up and down").phases.size(), 1U);
  EXPECT_EQ(reading_of("wave after bowing").phases.front().typed, "bowing");
  for (const char* layered : {"limp and wave", "wave while limping", "he limps along, waving", "While limping, wave",
                              "limp with the arms crossed"}) {
    const PromptReading reading = reading_of(layered);
    ASSERT_EQ(reading.phases.size(), 1U) << layered;
    EXPECT_NE(reading.phases[0].main.wording.find("limp"), std::string::npos) << layered;
    EXPECT_EQ(reading.phases[0].layers.size(), 1U) << layered;
  }
}

TEST(Reading, CommandsAndDescriptionsReadAlike) {
  const std::string command = describe(reading_of("salute slowly with the left hand twice").phases[0]);
  EXPECT_EQ(command, "salute, left, slower, 2 times");
  EXPECT_EQ(describe(reading_of("The man slowly salutes with his left hand, two times.").phases[0]), command);
}

TEST(Reading, NamesWhatIsNotActed) {
  for (const auto& [prompt, word] : {std::pair{"play the harp", "harp"},
                                     {"wave, then teleport home", "teleport"},
                                     {"geh nach vorne", "geh nach vorne"},
                                     {"歩く", "歩く"},
                                     {"put your right hand on your knee", "knee"},
                                     {"walk without blinking", "blinking"}}) {
    const PromptReading reading = reading_of(prompt);
    ASSERT_EQ(reading.notices.size(), 1U) << prompt;
    EXPECT_NE(reading.notices[0].find(word), std::string::npos) << reading.notices[0];
  }
  for (const char* known : {"practise a plié", "walk\u00a0forward \u2014 then stop", "he drinks a cup of tea"}) {
    EXPECT_EQ(reading_of(known).notices, std::vector<std::string>()) << known;
  }
}

TEST(Reading, AWordingWithTheSameWordsAndAnotherSenseIsNotTakenInSilence) {
  for (const auto& [prompt, wrong] : {std::pair{"move the arms up and down", "forward"},
                                      {"rotate both wrists", "rotate"},
                                      {"hold something", "hold on"},
                                      {"jump with both legs", "one leg"},
                                      {"wave the arms around", "walk"},
                                      {"walk in a counterclockwise circle", "crouch"},
                                      {"take a large step with the right leg", "hurt"},
                                      {"clasp the hands in front", "behind"},
                                      {"step down with the right leg", "knee"}}) {
    const PromptReading reading = reading_of(prompt);
    EXPECT_TRUE(!reading.notices.empty() || describe(reading.phases[0]).find(wrong) == std::string::npos) << prompt;
  }
}

TEST(Reading, ADescriptionReadsAsItsPlainForm) {
  const auto acts_in = [](std::string_view prompt) {
    const PromptReading reading = reading_of(prompt);
    EXPECT_EQ(reading.notices, std::vector<std::string>()) << prompt;
    std::vector<std::pair<std::vector<int>, bool>> acts;
    for (const Phase& phase : reading.phases) acts.emplace_back(phase.main.actions, phase.main.amount.endless);
    return acts;
  };
  for (const auto& [description, plain] :
       {std::pair{"she moves her arms and legs as if swimming", "pretend to swim"},
        {"a man walks forward turns left", "walk forward, then turn left"},
        {"he steps forward to pick something up", "step forward, then pick something up"},
        {"he takes one large step to the left", "step left"},
        {"she walks forward slowly", "walk slowly"},
        {"the man is kicking", "kick repeatedly"},
        {"a man who is standing with his hands by his sides quickly jumps", "jump quickly"}}) {
    EXPECT_EQ(acts_in(description), acts_in(plain)) << description;
  }
}

TEST(Reading, WithoutTheTextModelWordsAreMatched) {
  const Vocabulary bare(Weights::load(assets_folder() / "planner.weights"), "no such folder");
  ASSERT_EQ(bare.model(), nullptr);
  EXPECT_NE(read_prompt("he swings his golf club", Matcher(bare, {})).phases[0].main.wording.find("golf"),
            std::string::npos);
  EXPECT_EQ(read_prompt("zzz qqq", Matcher(bare, {})).notices.size(), 1U);
}

TEST(Reading, AnyHeapOfWordsGivesAPhase) {
  const Vocabulary bare(Weights::load(assets_folder() / "planner.weights"), "no such folder");
  const Words words = plain_words(
      "walk wave left and then while with a the 3 1.5 steps times half hundred very slowly back one hand not stay "
      "there for to degrees");
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    std::string prompt;
    for (int count = random.below(8); count > 0; --count)
      prompt += words[random.below(static_cast<int>(words.size()))] +
                std::array{" ", " ", ", ", "-", "\xff "}[random.below(5)];
    EXPECT_FALSE(read_prompt(prompt, Matcher(bare, {})).phases.empty()) << prompt;
  }
}

}  // namespace
}  // namespace understudy
