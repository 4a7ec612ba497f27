#include "core/language/script.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/base/random.h"
#include "core/language/manner_words.h"
#include "core/language/reading.h"
#include "core/language/stems.h"
#include "core/scene/flat_step.h"
#include "tests/director/rooms.h"
#include "tests/planner/shipped.h"

namespace understudy {
namespace {

const std::vector<PlacedProp>& furnished_room() {
  static const std::vector<PlacedProp> room =
      placed({prop_at(PropType::Table, "table", {2, 0, 0}), prop_at(PropType::Box, "salt and pepper", {2, 0.74F, 0}),
              prop_at(PropType::Sofa, "sofa", {-3, 0, 0}), prop_at(PropType::Chair, "stool", {-3, 0, 3}),
              prop_at(PropType::Ball, "ball", {0, 0, 2}), prop_at(PropType::Bag, "bag", {0, 0, 5}),
              prop_at(PropType::Box, "red box", {4, 0, 2}), prop_at(PropType::Box, "blue box", {-5, 0, -2}),
              prop_at(PropType::Box, "chest", {4, 0, 4}, Vec3::Ones()), prop_at(PropType::Stairs, "stairs", {5, 0, -4}),
              prop_at(PropType::Block, "kerb", {0, 0, -3}, Vec3(3, 0.2F, 1))});
  return room;
}

Matcher learned() { return {shipped_planner().vocabulary(), {}}; }

Script script_of(std::string_view sentence) { return read_script(sentence, {furnished_room()}, learned()); }

bool raises_notice(const Script& script) {
  return !script.notices.empty() || !script.refusal.empty() ||
         std::ranges::any_of(script.beats, [](const ScriptBeat& beat) { return !beat.notices.empty(); });
}

/// What each beat will do, in the product's words and not the user's, and "!" if there is a notice.
std::string deeds_in(std::string_view sentence) {
  const Script script = script_of(sentence);
  std::string deeds;
  for (const ScriptBeat& beat : script.beats) {
    Step step = beat.step;
    step.label.clear();
    if (auto* act = std::get_if<deeds::Act>(&step.deed))
      act->prompt = describe(read_prompt(act->prompt, learned()).phases.front());
    deeds += "[" + describe(step) + (step.upper.empty() ? "" : " + " + step.upper) +
             (step.look_at.empty() ? "" : " + eyes on " + step.look_at) + (step.stop ? ", stop" : "") + "]";
  }
  return deeds + (raises_notice(script) ? "!" : "");
}

Step only_step(std::string_view sentence) {
  const Script script = script_of(sentence);
  EXPECT_EQ(script.beats.size(), 1U) << sentence;
  EXPECT_FALSE(raises_notice(script)) << sentence;
  return script.beats.empty() ? Step() : script.beats.front().step;
}

void expect_readings(const std::vector<std::pair<std::string, std::vector<std::string>>>& readings) {
  for (const auto& [deeds, wordings] : readings) {
    for (const std::string& wording : wordings) EXPECT_EQ(deeds_in(wording), deeds) << wording;
  }
}

TEST(Script, TellsOfEachCondition) {
  expect_readings({{"[bow]!",
                    {"if it rains, bow", "if the door is open, bow", "bow if you see him", "if it rains bow",
                     "bow unless it rains", "in case he comes, bow", "should the phone ring, bow", "if not tired, bow",
                     "bow if the bell rings, otherwise jump and wave", "as long as the music plays, bow",
                     "when the phone rings, bow", "as soon as it gets dark, bow", "whenever the bell rings, bow"}},
                   {"[bow]", {"if you don't mind, bow", "bow if you can", "when you are ready, bow"}}});
}

TEST(Script, AStateIsAMannerOrIsToldOf) {
  expect_readings({{"[sit on sofa]!",
                    {"he's wiped out and flops on the sofa", "wiped out, he sits on the sofa",
                     "he gets worked up and sits on the sofa", "he is worn out and sits on the sofa"}}});
  EXPECT_EQ(only_step("he is tired out and sits on the sofa").manner, "tired");
}

TEST(Script, OtherWordsForTheSameReadAlike) {
  for (const auto& [plain, other] : {std::pair("march with hands behind the back", "march with hands behind back"),
                                     {"jump twice", "jump twice back to back"},
                                     {"he stands there shivering", "he stands there shivering with cold"},
                                     {"lie on your back", "lie flat on the floor, face up"},
                                     {"lie face down", "lie on the floor, face down"},
                                     {"crawl to the ball", "crawls on hands and knees to the ball"},
                                     {"fetch the ball", "he goes to fetch the ball"},
                                     {"bow", "bow lol"},
                                     {"go to the sofa and sleep", "go to the sofa for sleeping"},
                                     {"walk halfway to the bag and stop", "walk to the bag and stop halfway"},
                                     {"march for 10 seconds", "march for ten counts"},
                                     {"wave for 5 seconds", "wave for a count of five"},
                                     {"punch the bag", "punch the heavy bag"}}) {
    EXPECT_EQ(deeds_in(other), deeds_in(plain)) << other;
    EXPECT_FALSE(raises_notice(script_of(other))) << other;
  }
}

TEST(Script, TellsOfAdjectivesAndUnitsThatNothingAnswers) {
  expect_readings({{"[sit on sofa]!", {"sit on the second sofa"}},
                   {"[sit on sofa]", {"sit on the comfy sofa"}},
                   {"[jump]!", {"jump for three bars"}}});
  EXPECT_NE(deeds_in("go to the second box"), deeds_in("go to the nearest box"));
}

TEST(Script, SaysWhatIsDoneInstead) {
  for (const auto& [sentence, words] :
       {std::pair("roll the ball to the table", R"(taken for "kick")"), std::pair("turn the red box around", "mimes"),
        std::pair("runs a hand over the table", "lays a hand"), std::pair("hit the road", "figure of speech"),
        std::pair("lift the red box with one hand", "both hands"), std::pair("run into the bag", "stops short"),
        std::pair("punch the bag with both fists", "one hand"), std::pair("fail to kick the ball", "on purpose"),
        std::pair("wave every two seconds", "interval"), std::pair("kneel on the sofa", "gets up"),
        std::pair("jump down", "not up on anything"), std::pair("push the table", "is fixed"),
        std::pair("walk on your hands", "instead"), std::pair("right hand behind his back", "instead")}) {
    const Script script = script_of(sentence);
    std::string told = spaced_out(script.notices);
    for (const ScriptBeat& beat : script.beats) told += spaced_out(beat.notices);
    EXPECT_NE(told.find(words), std::string::npos) << sentence << ": " << told;
  }
  expect_readings({{"[look at ball]", {"runs his eyes over the ball"}},
                   {"", {"he decides not to sit"}},
                   {"[pick up salt and pepper]", {"pick up everything on the table"}},
                   {"[go away from sofa: crawl]", {"crawl out from behind the sofa"}},
                   {"[sit on sofa]", {"sit on the other end of the sofa"}},
                   {"[walk forward, 3 steps][walk backward, 2 steps]", {"take three steps forward and two back"}}});
}

TEST(Script, RaisesOneArmOverheadAlone) {
  for (const char* sentence :
       {"left hand above his head", "raise the left arm overhead", "signals with his left hand above his head"}) {
    const Asked asked = read_prompt(sentence, learned()).phases.front().main;
    EXPECT_EQ(asked.side, Side::Left) << sentence;
    ASSERT_FALSE(asked.actions.empty()) << sentence;
    for (const int action : asked.actions) {
      const ActionPart part = learned().vocabulary().actions()[action].part;
      EXPECT_TRUE(part == ActionPart::Left || part == ActionPart::Right) << sentence;
    }
  }
}

TEST(Script, KnowsEachTaskInSeveralWordings) {
  expect_readings(
      {{"[look at salt and pepper]",
        {"stare at the salt and pepper on the table", "turn your head to the salt and pepper"}},
       {"[face sofa]", {"face the couch", "turn toward the sofa"}},
       {"[point at bag with left wrist]", {"point to the bag with your left hand"}},
       {"[go around table]", {"circle the table", "do a lap around the table", "walk in a circle round the table"}},
       {"[go behind sofa: sneak]", {"sneak behind the sofa", "She sneaks behind the sofaa."}},
       {"[go in front of sofa]", {"stand in front of the sofa"}},
       {"[go between sofa and table]", {"walk between the sofa and the table"}},
       {"[sit on stool]", {"take a seat on the chair", "Could you have him plop down on the stool, please?"}},
       {"[pick up red box]",
        {"grab the red box", "hold the red one in your arms", "lift the red box, it's heavy",
         "bend down and pick up the red crate"}},
       {"[push chest to sofa]",
        {"shove the chest over to the sofa", "move the chest next to the couch", "get the chest to the sofa"}},
       {"[kick ball at bag]", {"boot the ball towards the bag", "give the ball a kick at the bag"}},
       {"[throw ball at bag]", {"toss the ball to the bag", "hit the bag with the ball"}},
       {"[strike bag with right wrist]", {"go beat up the punching bag", "assault the bag", "wallop the bag"}},
       {"[step on kerb]", {"get up on the kerb", "climb onto the kerb", "stand on top of the kerb"}},
       {"[step over kerb]", {"cross the kerb", "walk over the kerb"}},
       {"[step on stairs]", {"go up the steps", "go upstairs"}},
       {"[step off stairs]", {"walk down the stairs"}},
       {"[walk, 3 steps]", {"take three steps"}}});
}

TEST(Script, KeepsOrderAndNegation) {
  expect_readings(
      {{"[kick ball][sit on sofa]",
        {"Before you sit on the sofa, kick the ball", "sit on the sofa after kicking the ball",
         "sit on the sofa, but first kick the ball", "INT. FLAT - DAY. He kicks the ball. Slumps on the sofa."}},
       {"[sit on sofa]",
        {"Don't kick the ball or hit the bag, just sit on the couch", "sit on the sofa instead of the stool",
         "sit on the stool, no wait, the sofa", "sit anywhere except the stool",
         "leave the ball alone and sit on the sofa, because it is late"}},
       {"", {"never touch the ball", "Do not, under any circumstances, touch the ball"}}});
}

TEST(Script, FollowsWhatHasBeenSaid) {
  expect_readings(
      {{"[pick up red box][go to sofa][put down red box]", {"lift the red box, go to the sofa, put it down"}},
       {"[carry red box to -3.0, 0.0]", {"take the red box to the sofa and put it down"}},
       {"[go to sofa: run][sit on sofa]", {"run over to the couch and sit down"}},
       {"[go to table][go to 0.0, 0.0]", {"walk to the table, then come back"}},
       {"[go to table][go to sofa]", {"walk to the table and then to the sofa"}},
       {"[sit on sofa][get up]", {"sit on the sofa, then stand"}},
       {"[jump up]", {"a person jumps up and lands"}},
       {"[walk, 3 m, stop]", {"walk 3 metres and stop"}}});
}

TEST(Script, DoesTwoThingsAtOnce) {
  expect_readings({{"[go to sofa + waving]", {"walk to the sofa while waving"}},
                   {"[go to sofa + eyes on ball]", {"watch the ball while walking to the sofa"}},
                   {"[sit on sofa][clap]", {"clap while sitting on the sofa"}},
                   {"[pick up red box][go to sofa]", {"walk to the sofa carrying the red box"}},
                   {"[squat, and stay + wave]", {"squat while waving"}}});
  const Phase run = read_prompt(prompt_of(only_step("run with the arms spread")), learned()).phases.front();
  EXPECT_EQ(run.main.wording, "run");
  EXPECT_TRUE(run.layers.size() == 1 && run.layers[0].upper);
}

TEST(Script, ReadsTimesPacesAndManners) {
  EXPECT_EQ(only_step("sit on the couch for eleven seconds").seconds, 11);
  EXPECT_EQ(only_step("wave for a minute and a half").seconds, 90);
  EXPECT_EQ(only_step("At 7 seconds, sit on the sofa").at, 7);
  EXPECT_EQ(only_step("hit the bag on frame 240").at, 8);
  EXPECT_NEAR(only_step("run at 12 km/h").pace.value_or(0), 3.333, 1e-3);
  EXPECT_EQ(prompt_of(only_step("walk 1/2 m at 4 m/s")), "walk 0.5000 m");
  EXPECT_GT(only_step("sit on the sofa quickly").speed, 1.2F);
  EXPECT_EQ(only_step("sit on the sofa like an old man").manner, "like an old man");
  EXPECT_EQ(only_step("He carries the red box to the table.").label, "carries the red box to the table");
  for (const ScriptBeat& beat : script_of("a tired man walks to the table and waves").beats)
    EXPECT_EQ(beat.step.manner, "tired");
  const MannerReading weary = read_manner("wearily", learned());
  EXPECT_TRUE(weary.gait && weary.tempo < 1);
  EXPECT_FALSE(read_manner("purple", learned()).can_be_acted());
}

TEST(Script, ActsAQualityOrSaysThatItCannot) {
  EXPECT_EQ(only_step("MAYA (furious) kicks the ball").manner, "furious");
  EXPECT_EQ(only_step("She bows, nervous about the interview").manner, "nervous");
  EXPECT_EQ(only_step("a tall man bows").manner, "");
  EXPECT_EQ(deeds_in("Confused, he kicks the ball"), "[kick ball]!");
  EXPECT_EQ(describe(script_of("sit on the sofa, then get up quickly").beats.back().step), "get up quickly");
}

TEST(Script, UnderlinesWhatItLeavesOut) {
  for (const auto& [sentence, words, beats] :
       {std::tuple("walk to the table while juggling chainsaws", "juggling chainsaws", 1U),
        {"sit on the sofa upside down", "upside", 1U},
        {"put the red box on the piano, then wave", "put the red box on the piano", 1U},
        {"pick up the green box, then wave", "pick up the green box", 1U}}) {
    const Script script = script_of(sentence);
    ASSERT_EQ(script.unread.size(), 1U) << sentence;
    EXPECT_EQ(std::string(sentence).substr(script.unread[0].begin, script.unread[0].end - script.unread[0].begin),
              words);
    EXPECT_EQ(script.notices.size(), 1U) << sentence;
    EXPECT_EQ(script.beats.size(), beats) << sentence;
  }
}

TEST(Script, RefusesWhatIsPastALimit) {
  std::string many = "bow";
  for (std::size_t count = 1; count < kMostActions; ++count) many += ", then bow";
  EXPECT_EQ(script_of(many).beats.size(), kMostActions);
  for (const auto& [sentence, limit] : {std::pair<std::string, std::string>(many + ", then bow", "40"),
                                        {"wave for 3000 seconds, then bow for 3000 seconds", "3600"},
                                        {"sit on the sofa for two hours", "3600"},
                                        {"run at 100 km/h", "8 m/s"}}) {
    EXPECT_NE(script_of(sentence).refusal.find(limit), std::string::npos) << sentence;
  }
}

TEST(Script, TakesATaughtNameWhole) {
  const std::vector<TaughtName> taught = {{name_words("spin, then bow"), {}, 0},
                                          {name_words("left/right step"), {}, 1}};
  const Matcher matcher(shipped_planner().vocabulary(), taught);
  const Script script = read_script("do the left/right step twice, and then spin, then bow", {}, matcher);
  ASSERT_EQ(script.beats.size(), 2U);
  for (const int beat : {0, 1}) {
    const Asked asked = read_prompt(prompt_of(script.beats[beat].step), matcher).phases.front().main;
    EXPECT_TRUE(asked.taught && asked.actions == std::vector{1 - beat}) << beat;
  }
}

TEST(Script, OffersOtherReadingsThatCanBeTyped) {
  for (const char* sentence : {"kick the ball", "wave"}) {
    const std::vector<Step> others =
        other_readings(sentence, script_of(sentence).beats.at(0), {furnished_room()}, learned());
    EXPECT_GE(others.size(), 3U);
    for (const Step& other : others) {
      EXPECT_EQ(script_of(describe(other)).beats.at(0).step, other);
      EXPECT_NE(deeds_in(describe(other)), deeds_in(sentence));
    }
  }
}

/// All that a reading will do, with nothing of how it was worded.
std::string effect_of(std::string_view sentence) {
  std::string effect = deeds_in(sentence);
  for (const ScriptBeat& beat : script_of(sentence).beats) {
    const Step& step = beat.step;
    for (const float number :
         {step.seconds.value_or(0), step.at.value_or(0), step.pace.value_or(0), step.speed, step.size})
      effect += " " + std::to_string(number);
    effect += step.manner;
  }
  return effect;
}

TEST(Script, AMeaningfulAdditionChangesTheBeatsOrRaisesANotice) {
  const Words clauses = {"sit on the sofa",
                         "kick the ball",
                         "walk to the table",
                         "pick up the red box",
                         "punch the bag",
                         "wave",
                         "jump",
                         "walk forward",
                         "put the blue box on the table",
                         "look at the stool",
                         "climb the stairs",
                         "bow"};
  const Words after = {"slowly",
                       "angrily",
                       "twice",
                       "for nine seconds",
                       "at 8 seconds",
                       "like a zombie",
                       "upside down",
                       "blindfolded",
                       "while clapping",
                       "while juggling",
                       "with a trombone",
                       "on the moon",
                       "underwater",
                       "and salute",
                       "then teleport",
                       "before you kneel",
                       "after circling the kerb",
                       "with the arms crossed",
                       "in a wheelbarrow"};
  const Words before = {"don't", "never", "quickly", "sadly", "salute and", "a tired man should", "after a cartwheel,"};
  Random random(11);
  const auto any = [&random](const Words& words) { return words[random.below(static_cast<int>(words.size()))]; };
  for (int trial = 0; trial < 150; ++trial) {
    Words parts = {any(clauses), any(clauses)};
    const std::string plain = parts[0] + ", then " + parts[1];
    std::string& part = parts[random.below(2)];
    part = random.chance(0.7F) ? part + " " + any(after) : any(before) + " " + part;
    const std::string added = parts[0] + ", then " + parts[1];
    ASSERT_FALSE(raises_notice(script_of(plain))) << plain;
    EXPECT_NE(effect_of(added), effect_of(plain)) << added;
  }
}

TEST(Script, AnyHeapOfWordsIsReadWithinItsText) {
  const Words words = plain_words(
      "the it put kick sit go to on and then sofa red box one with for down 3 s up not before after while back left "
      "hand "
      "walk a he is like between at stop again do there of your other first without sitting half");
  Random random(5);
  for (int trial = 0; trial < 200; ++trial) {
    std::string sentence;
    for (int count = random.below(12); count >= 0; --count)
      sentence += words[random.below(static_cast<int>(words.size()))] +
                  std::array{" ", " ", " ", " ", " ", ", ", ". ", "\xff "}[random.below(8)];
    const Script script = script_of(sentence);
    for (const ScriptBeat& beat : script.beats)
      EXPECT_TRUE(beat.span.begin <= beat.span.end && beat.span.end <= sentence.size()) << sentence;
    for (const TextSpan& span : script.unread)
      EXPECT_TRUE(span.begin < span.end && span.end <= sentence.size()) << sentence;
    EXPECT_TRUE(script.unread.empty() || raises_notice(script)) << sentence;
  }
}

TEST(Script, AGaitTracesAShapeFromWhereTheActorStands) {
  const Matcher matcher(shipped_planner().vocabulary(), {});
  const Situation situation{{}, {4, 4}, kPi / 2};
  const Script square = read_script("limp in a clockwise square", situation, matcher);
  ASSERT_EQ(square.beats.size(), 1U);
  EXPECT_TRUE(square.notices.empty());
  const Step& step = square.beats[0].step;
  EXPECT_EQ(step.way, "limp");
  const auto& go = std::get<deeds::Go>(step.deed);
  ASSERT_EQ(go.path.size(), 3U);
  EXPECT_GT(go.path[0].x(), 5);  // Ahead, and then to the right.
  EXPECT_GT(go.path[1].y(), 5);
  EXPECT_EQ(go.to, Vec3(4, 0, 4));
  for (const char* shape : {"run in a figure of eight", "he walks in an s shape", "walk half a circle"})
    EXPECT_FALSE(to_flat(read_script(shape, situation, matcher).beats.at(0).step).path.empty()) << shape;
}

TEST(Script, ADoubtfulDescriptionKeepsAllOfItsWordsForThePlanner) {
  const Matcher matcher(shipped_planner().vocabulary(), {});
  const std::string doubtful = "the man is walking on uneven ground";
  const Script script = read_script(doubtful, {}, matcher);
  ASSERT_EQ(script.beats.size(), 1U);
  EXPECT_EQ(prompt_of(script.beats[0].step), doubtful);
  EXPECT_FALSE(script.beats[0].notices.empty());
}

}  // namespace
}  // namespace understudy
