#include "core/director/sentence.h"

#include <gtest/gtest.h>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/director/models.h"
#include "core/scene/flat_step.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

std::vector<Step> parsed(std::string_view sentence, std::optional<float> seconds = std::nullopt) {
  const auto room = placed({prop_at(PropType::Bag, "bag", {-2, 0, 2}), prop_at(PropType::Sofa, "sofa", {2, 0, 3}),
                            prop_at(PropType::Block, "table", {0, 0, 5}, Vec3(1, 0.6F, 1)),
                            prop_at(PropType::Box, "crate", {3, 0, 0}), prop_at(PropType::Box, "red box", {4, 0, 0}),
                            prop_at(PropType::Box, "blue box", {5, 0, 0})});
  return parse_sentence(sentence, room, Vec2::Zero(), seconds);
}

std::string complaint_about(std::string_view sentence) {
  try {
    return std::to_string(parsed(sentence).size()) + " steps";
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Sentence, NothingAndTooMuchAreRefused) {
  EXPECT_EQ(complaint_about(" , "), "the prompt has no words");
  EXPECT_EQ(complaint_about(std::string(2001, 'a')), "the prompt is longer than 2000 bytes");
}

TEST(Sentence, AFamiliarDescriptionWithNoBeatIsImprovised) {
  Repertoire repertoire = shipped_models()->repertoire();
  const std::string vague = "a person is very happy about something";
  const auto steps = parse_sentence(vague, {}, Vec2::Zero(), std::nullopt, &repertoire);
  ASSERT_EQ(steps.size(), 1U);
  EXPECT_TRUE(repertoire.reading(prompt_of(steps[0])).phases.front().improvised);
}

TEST(Sentence, BecomesTasks) {
  const auto steps = parsed("kick the bag with your left foot, put the crate on the table, then sit on the sofa");
  ASSERT_EQ(steps.size(), 3U);
  EXPECT_EQ(steps[0].deed, Deed(deeds::Strike{.prop = "bag", .limb = kLeftFoot}));
  EXPECT_EQ(steps[1].deed, Deed(deeds::Carry{"crate", Vec3(0, 0.6F, 5)}));
  EXPECT_EQ(steps[2].deed, Deed(deeds::Sit{"sofa"}));
}

TEST(Sentence, FollowsItAndKnowsEverydayNames) {
  const auto steps = parsed("Pick up the RED box and put it on the table. Sit on the couch for 5 seconds");
  ASSERT_EQ(steps.size(), 3U);
  EXPECT_EQ(steps[0].deed, Deed(deeds::PickUp{"red box"}));
  EXPECT_EQ(std::get<deeds::Carry>(steps[1].deed).load, "red box");
  EXPECT_EQ(prop_of(steps[2]), "sofa");
  EXPECT_EQ(steps[2].seconds, 5);
}

TEST(Sentence, KeepsAStyle) {
  EXPECT_EQ(parsed("give the bag a high kick")[0].verb(), Verb::Strike);
  EXPECT_EQ(parsed("push the bag")[0].way, "push");
  EXPECT_EQ(parsed("walk to the table like a zombie")[0].way, "walk like a zombie");
}

TEST(Sentence, ActsShareTheTimeAndKeepTheirWords) {
  EXPECT_EQ(parsed("walk and wave, looking around").size(), 1);
  EXPECT_EQ(parsed("wave and walk").size(), 1);
  EXPECT_EQ(parsed("a man walks forward, slowly turns around and jumps").size(), 3);
  const auto steps = parsed("jump up and down, then sit on the floor", 8);
  ASSERT_EQ(steps.size(), 2U);
  EXPECT_EQ(std::tie(prompt_of(steps[0]), steps[0].seconds), std::tuple("jump up and down", 4.F));
  EXPECT_EQ(steps[1].deed, Deed(deeds::Act{"sit on the floor"}));
  EXPECT_FALSE(parsed("dance")[0].seconds);
}

TEST(Sentence, AnUnknownOrAmbiguousPropListsTheChoices) {
  const std::string unknown = complaint_about("sit on the piano");
  EXPECT_NE(unknown.find("piano"), std::string::npos);
  EXPECT_NE(unknown.find("sofa"), std::string::npos);
  const std::string ambiguous = complaint_about("put the box on the table");
  EXPECT_NE(ambiguous.find("red box"), std::string::npos);
  EXPECT_NE(ambiguous.find("blue box"), std::string::npos);
}

TEST(Sentence, WordSaladGivesStepsOrAComplaint) {
  const std::vector<std::string> words = {"the", "it",   "put",   "kick", "sit", "go",   "to", "on", "and", "then", ",",
                                          ".",   "sofa", "crate", "with", "for", "down", "3",  "s",  "up",  "\xff"};
  Random random(5);
  for (int trial = 0; trial < 1000; ++trial) {
    std::string sentence;
    for (int i = random.below(9); i >= 0; --i) sentence += words[random.below(static_cast<int>(words.size()))] + " ";
    EXPECT_NE(complaint_about(sentence), "0 steps") << sentence;
  }
}

}  // namespace
}  // namespace understudy
