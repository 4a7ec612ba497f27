#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "core/base/random.h"
#include "core/language/cue_names.h"
#include "core/language/script.h"
#include "core/language/stems.h"
#include "core/scene/cast.h"
#include "core/scene/flat_step.h"
#include "tests/director/rooms.h"
#include "tests/planner/shipped.h"

namespace understudy {
namespace {

/// Anna, who is spoken to, and some others, in a room with a door and things on a table.
Script cast_script(std::string_view sentence, const std::vector<std::string>& others = {"Ben"}) {
  std::vector<PlacedProp> room =
      placed({prop_at(PropType::Door, "door", {0, 0, 3}), prop_at(PropType::Table, "table", {2, 0, -2}),
              prop_at(PropType::Item, "mug", {2, 0.74F, -2}), prop_at(PropType::Item, "phone", {2.3F, 0.74F, -2}),
              prop_at(PropType::Item, "excalibur", {1.7F, 0.74F, -2}), prop_at(PropType::Sofa, "sofa", {-3, 0, -2}),
              prop_at(PropType::Box, "crate", {-2, 0, 1})});
  room[4].prop.shape = ItemShape::Sword;
  Situation situation;
  situation.name = "Anna";
  for (const std::string& name : others) {
    Situation& other = situation.others.emplace_back();
    other.name = name;
    other.place = {3, static_cast<float>(situation.others.size())};
    room.push_back(as_person(name, {other.place.x(), 0, other.place.y()}, 0, 1.75F));
  }
  situation.props = room;
  return read_script(sentence, situation, {shipped_planner().vocabulary(), {}});
}

/// Each beat with its actor, and after "<" the beats that it waits for. "!" if there is a notice.
std::string parts_in(const Script& script) {
  std::string parts;
  bool told = !script.notices.empty() || !script.refusal.empty();
  for (const ScriptBeat& beat : script.beats) {
    FlatStep step = to_flat(beat.step);
    step.label.clear();
    if (step.verb == Verb::Use) step.prompt.clear();
    if (step.verb == Verb::Act) step.prompt = stem_of(plain_words(step.prompt).front());
    parts += "[" + (beat.actor.empty() ? "" : beat.actor + ": ") + describe(to_step(step));
    for (const std::string& cue : step.after) {
      const auto gives = [&cue](const ScriptBeat& other) { return other.step.cue == cue; };
      parts += " <" + std::to_string(std::ranges::find_if(script.beats, gives) - script.beats.begin());
    }
    parts += "]";
    told = told || !beat.notices.empty();
  }
  return parts + (told ? "!" : "");
}

void expect_parts(const std::vector<std::pair<std::string, std::vector<std::string>>>& readings,
                  const std::vector<std::string>& others = {"Ben"}) {
  for (const auto& [parts, wordings] : readings) {
    for (const std::string& wording : wordings) EXPECT_EQ(parts_in(cast_script(wording, others)), parts) << wording;
  }
}

TEST(CastScript, KnowsDoors) {
  expect_parts({{"[go through door]", {"open the door and walk in", "leave the room", "exit by the door", "come in"}},
                {"[knock on door][open door]", {"knock, then pull the door open", "rap on the door and open it"}},
                {"[go through door][shut door]", {"She walks out and closes the door behind her."}},
                {"[pick up crate][go through door]", {"carry the crate through the door"}}},
               {});
}

TEST(CastScript, LinesActorsUp) {
  for (const auto& [sentence, gap] :
       {std::pair("They stand side by side", 0.8F), std::pair("Side by side, they bow", 0.8F),
        std::pair("Anna walks side by side with Ben", 0.8F), std::pair("They walk in single file to the sofa", 1.1F),
        std::pair("They stand two metres apart", 2.F)}) {
    const Script script = cast_script(sentence);
    ASSERT_GE(script.beats.size(), 2U) << sentence;
    EXPECT_TRUE(script.notices.empty()) << sentence;
    const Vec3 way =
        point_of(script.beats[0].step).value_or(Vec3::Zero()) - point_of(script.beats[1].step).value_or(Vec3::Zero());
    EXPECT_NEAR(way.norm(), gap, 1e-3F) << sentence;
    for (const ScriptBeat& beat : std::span(script.beats).subspan(2)) EXPECT_FALSE(beat.step.after.empty()) << sentence;
  }
  const Script abreast = cast_script("They line up");
  EXPECT_EQ(to_flat(abreast.beats.at(0).step).heading, to_flat(abreast.beats.at(1).step).heading);
  EXPECT_FALSE(cast_script("They walk hand in hand").notices.empty());
}

TEST(CastScript, StandsTwoBackToBack) {
  for (const char* sentence : {"stand back to back", "They stand back to back", "Anna stands back to back with Ben"}) {
    const Script script = cast_script(sentence);
    ASSERT_EQ(script.beats.size(), 2U) << sentence;
    EXPECT_TRUE(script.notices.empty()) << sentence;
    const FlatStep own = to_flat(script.beats[0].step);
    const FlatStep other = to_flat(script.beats[1].step);
    const Vec2 way = on_floor(Vec3(other.to.value_or(Vec3::Zero()) - own.to.value_or(Vec3::Zero()))).normalized();
    EXPECT_NEAR(facing(own.heading.value_or(0)).dot(way), -1, 1e-3F) << sentence;
    EXPECT_NEAR(facing(other.heading.value_or(0)).dot(way), 1, 1e-3F) << sentence;
  }
}

TEST(CastScript, AnOutburstIsNoWayOut) {
  for (const char* sentence : {"Both burst out laughing", "Anna bursts out crying", "Ben runs out of breath",
                               "Anna goes all out", "Ben is knocked out", "Anna lets out a yawn"}) {
    const std::string parts = parts_in(cast_script(sentence));
    EXPECT_TRUE(parts.starts_with('[') && parts.find("door") == std::string::npos) << sentence << ": " << parts;
  }
  for (const char* sentence : {"Anna walks out waving", "Anna bursts out of the room laughing"})
    EXPECT_TRUE(parts_in(cast_script(sentence)).starts_with("[go through door")) << sentence;
}

TEST(CastScript, TwoDoASocialThingWithEachOther) {
  for (const char* sentence : {"Anna and Ben chat for about 10 seconds", "They talk about the weather"}) {
    const Script script = cast_script(sentence);
    ASSERT_EQ(script.beats.size(), 4U) << sentence;
    EXPECT_EQ(script.beats[1].step.look_at, "Ben") << sentence;
    EXPECT_EQ(script.beats[3].step.look_at, "Anna") << sentence;
  }
  expect_parts({{"[dance with Ben]!", {"could they slow dance?"}},
                {parts_in(cast_script("They race to the sofa")), {"race to the sofa", "Anna races Ben to the sofa"}},
                {parts_in(cast_script("Anna gives Ben the mug, then Ben gives Anna the mug")),
                 {"They pass the mug back and forth once"}}});
  EXPECT_EQ(cast_script("sprint to the sofa").beats.size(), 1U);
}

TEST(CastScript, FellsOneWhoIsKnockedDown) {
  expect_parts({{"[shove Ben][Ben: fal <0]",
                 {"Anna knocks him down", "Anna pushes Ben to the ground", "Ben is knocked over by Anna",
                  "Anna knocks Ben down and he falls"}},
                {"[shove Ben]", {"Anna pushes Ben away"}},
                {"[punch Ben with right wrist]!", {"Anna slaps Ben"}}});
}

TEST(CastScript, TimesOneActorByAnother) {
  expect_parts(
      {{"[Ben: wav][stand <0][wav]", {"Anna waves two seconds after Ben does", "Anna waves two seconds after Ben"}},
       {"[wav][Ben: stand][Ben: wav]", {"Anna waves two seconds before Ben does"}},
       {"[Ben: clap][jump <0]!", {"Whenever Ben claps, Anna jumps"}},
       {"[wav]!", {"Anna waves unless Ben sits"}}});
  EXPECT_EQ(describe(cast_script("Anna waves two seconds after Ben does").beats.at(1).step), "two seconds");
}

TEST(CastScript, TellsOfWhatTheBeatsDoNotAnswer) {
  for (const auto& [sentence, words] :
       {std::pair("They both sit down, Ben on the sofa", "what \"Anna\" is to do"),
        std::pair("Anna kicks the crate while walking to the door", "one follows the other"),
        std::pair("Ben gives Anna the mug while she sits on the sofa", "afterwards"),
        std::pair("They dance until the phone rings", "for how long"), std::pair("Ben stands to Anna's left", "left"),
        std::pair("Anna sits next to Ben", "is not on"), std::pair("put the mug in the crate", "on top")}) {
    const Words notices = cast_script(sentence).notices;
    ASSERT_EQ(notices.size(), 1U) << sentence;
    EXPECT_NE(notices[0].find(words), std::string::npos) << notices[0];
  }
}

TEST(CastScript, ReadsTwoWordingsOfOneSceneAlike) {
  for (const auto& [sentence, plain] :
       {std::pair("look at each other", "they look at each other"),
        std::pair("anna jump, ben crouch", "Anna jumps and Ben crouches"),
        std::pair("Anna walks to the sofa with Ben following", "Anna walks to the sofa while Ben follows"),
        std::pair("Anna walks to the sofa, followed by Ben", "Anna walks to the sofa while Ben follows"),
        std::pair("Anna dances. Ben watches her.", "Anna dances while Ben watches her"),
        std::pair("Anna claps as Ben jumps, bows and sits", "Ben jumps and bows and sits while Anna claps"),
        std::pair("Ben jumps at the same time as Anna", "Ben jumps while Anna jumps"),
        std::pair("Anna sits as soon as Ben does", "Ben sits, then Anna sits"),
        std::pair("Nobody sits until Ben claps", "Ben claps, then everyone sits"),
        std::pair("Anna gets Ben to sit", "Ben sits"), std::pair("Send Ben to the table", "Ben goes to the table"),
        std::pair("Ben holds the door open for Anna", "Ben opens the door"),
        std::pair("Ben, leave the mug and take the phone", "Ben takes the phone"),
        std::pair("Ben waves at Anna, who is sitting on the sofa", "Anna sits on the sofa, then Ben waves at her"),
        std::pair("Anna is asleep on the sofa", "Anna lies on the sofa"), std::pair("trun right", "turn right")}) {
    // The order of two actors' beats means nothing.
    const auto sorted = [](std::string_view text) {
      Script script = cast_script(text);
      std::ranges::stable_sort(script.beats, {}, &ScriptBeat::actor);
      return parts_in(script);
    };
    EXPECT_EQ(sorted(sentence), sorted(plain)) << sentence;
    EXPECT_FALSE(sorted(sentence).ends_with('!')) << sentence;
  }
}

TEST(CastScript, UsesTheThingThatAnActionMimes) {
  expect_parts({{"[use mug]", {"drink from the cup", "take a sip"}},
                {"[use phone]", {"answer the phone", "make a phone call"}},
                {"[use excalibur]", {"swing the sword", "swing excalibur"}},
                {"[drink]", {"pretend to drink"}},
                {"[pick up mug][sit on sofa][use mug]", {"sit on the sofa and drink"}},
                {"[pick up mug][put down mug on crate]", {"put the mug on the crate"}},
                {"[pick up phone][drop phone]", {"grab the phone and let go of it", "drop the phone"}}},
               {});
}

TEST(CastScript, GivesAStepForTwoToItsLeader) {
  expect_parts(
      {{"[shake hands with Ben]", {"Anna and Ben shake hands", "shake Ben's hand", "they exchange a handshake"}},
       {"[Ben: high five Anna]", {"Ben gives her a high five", "have Ben high-five Anna"}},
       {"[shove Ben]", {"she pushes him", "Ben is shoved by Anna"}},
       {"[help up Ben]", {"Anna pulls Ben to his feet", "help him up"}},
       {"[pick up mug][give mug to Ben]", {"hand Ben the mug", "Ben takes the mug from Anna", "pass the mug over"}},
       {"[go to 3.0, 1.0][Ben: go to 0.0, 0.0]", {"they swap places", "Anna trades places with Ben"}},
       {"[sit on sofa][Ben: sit on sofa]", {"both sit down", "Anna sits down with Ben"}},
       {"!", {"Cleo sits down", "Anna shakes hands with Cleo"}}});
}

TEST(CastScript, SaysWhoWaitsForWhom) {
  expect_parts({{"[Ben: sit on sofa][bow <0]",
                 {"Ben sits, then Anna bows", "Anna bows once Ben has sat down", "When Ben sits, Anna bows",
                  "Anna waits for Ben to sit, and bows", "Before Anna bows, Ben sits", "Ben sits. She bows."}},
                {"[Ben: sit on sofa][bow]", {"While Ben sits down, Anna bows", "Ben sits. Meanwhile, Anna bows."}},
                {"[Ben: open door][go through door <0]", {"Ben opens the door and Anna goes through"}},
                {"[shove Ben][Ben: sit on sofa <0]", {"Anna shoves Ben, who sits down"}}});
  expect_parts({{"[bow][Ben: jump <0][Cleo: jump <0]", {"Anna bows, then the others jump"}},
                {"[Cleo: bow][Ben: bow][jump <1 <0]", {"Cleo and Ben bow, then Anna jumps"}}},
               {"Ben", "Cleo"});
}

TEST(CastScript, ReadsAShortSentenceAsItsLongForm) {
  const std::pair<const char*, const char*> pairs[] = {
      {"Ben gets the phone, Anna the mug", "Ben gets the phone, Anna gets the mug"},
      {"Anna sits on the sofa and Ben on the table", "Anna sits on the sofa and Ben sits on the table"},
      {"Anna bows, and so does Ben", "Anna bows and Ben bows"},
      {"Anna bows, Ben too", "Anna bows and Ben bows"},
      {"Anna jumps, then Ben", "Anna jumps, then Ben jumps"},
      {"Anna looks at the door, then Ben", "Anna looks at the door, then looks at Ben"},
      {"They take turns jumping, Ben first", "Ben jumps, then Anna jumps"},
      {"They knock on the door one after the other", "Anna knocks on the door, then Ben knocks on the door"},
      {"They take it in turns to bow", "Anna bows, then Ben bows"},
      {"Ben dances while Anna watches", "Ben dances while Anna watches him"},
      {"Ben sits, and Anna comes over", "Ben sits, and Anna goes to Ben"},
      {"Ben walks to the door and Anna follows", "Ben walks to the door and Anna follows him"},
      {"Anna shoves Ben, and he shoves back", "Anna shoves Ben, and he shoves her"},
      {"Anna picks up the mug and Ben takes it", "Anna picks up the mug and Ben takes it from her"},
      {"They bow, Ben first", "Ben bows, then Anna bows"},
      {"Anna goes out, and Ben shuts the door", "Anna leaves, and Ben shuts the door"},
      {"Anna makes Ben pick up the crate", "Ben picks up the crate"},
      {"Ben watches Anna leave", "Ben watches Anna while Anna leaves"},
      {"Both sit, Anna on the table and Ben on the sofa", "Anna sits on the table and Ben sits on the sofa"},
      {"Ben bows, then Anna does", "Ben bows, then Anna bows"},
      {"Anna is dancing when Ben comes in", "Anna dances, then Ben comes in"},
      {"Ben taps her shoulder", "Ben taps Anna on the shoulder"},
      {"Ben hands over the mug", "Ben gives Anna the mug"},
      {"Anna takes the mug away from Ben", "Anna takes the mug from Ben"},
      {"Anna carries the crate out", "Anna carries the crate through the door"},
      {"Anna bows. Ben jumps two seconds later", "Anna bows. Ben stands for two seconds, then jumps"},
      {"They walk in opposite directions", "They walk away from each other"},
      {"Anna bows, then leave together", "Anna bows, then they leave"},
      {"Could Ben please sit", "Ben sits"},
      {"I'd like Ben to sit", "Ben sits"}};
  for (const auto& [brief, full] : pairs) {
    const std::string parts = parts_in(cast_script(brief));
    EXPECT_EQ(parts, parts_in(cast_script(full))) << brief;
    EXPECT_TRUE(parts.ends_with(']')) << brief << parts;
  }
}

TEST(CastScript, TellsWhatTwoCannotDo) {
  for (const char* sentence : {"They take turns", "They sit back to back on the sofa", "Anna stands back to back",
                               "Ben tosses the phone to Anna", "They carry the crate to the table",
                               "Anna helps Ben carry the crate", "Anna wakes Ben up"})
    EXPECT_TRUE(parts_in(cast_script(sentence)).ends_with('!')) << sentence;
}

TEST(CastScript, APronounPassesOverANameThatSaysNothing) {
  expect_parts({{"[Bob: shove Anna][sit on sofa <0]", {"Bob shoves Anna, and she sits down"}}}, {"Bob"});
}

TEST(CastScript, AChaseDoesNotWaitForTheOneWhoIsChased) {
  const Script script = cast_script("Anna runs away from Ben, who chases her");
  ASSERT_EQ(script.beats.size(), 2U);
  EXPECT_TRUE(script.beats[1].step.after.empty());
}

TEST(CastScript, ASentenceAddedAgainWaitsForItsOwnCues) {
  const Script script = cast_script("Ben jumps, then Anna bows");
  ASSERT_EQ(script.beats.size(), 2U);
  std::vector<Role> roles(2);
  std::set<std::string> cues;
  for (int time = 0; time < 3; ++time) {
    const Step giver = with_fresh_cues({script.beats[0].step}, roles).front();
    const Step waiter = with_fresh_cues({script.beats[1].step}, roles).front();
    EXPECT_TRUE(cues.insert(giver.cue).second);
    EXPECT_EQ(waiter.after, std::vector{giver.cue});
    roles[0].script.push_back(waiter);
    roles[1].script.push_back(giver);
  }
}

TEST(CastScript, NoSentenceLeavesActorsWaitingForEver) {
  const Words subjects = {"Anna", "Ben", "Cleo", "he", "she", "they", "Ben and Cleo", "everyone", "", ""};
  const Words deeds = {"sits",
                       "shoves Ben",
                       "shake hands",
                       "gives Cleo the mug",
                       "follows her",
                       "waits for Anna",
                       "opens the door",
                       "punch each other",
                       "swap places",
                       "does the same",
                       "drinks",
                       "takes it from Ben",
                       "bows",
                       "do it again",
                       "leaves",
                       "sits with Anna",
                       "waits",
                       "tells Ben to jump",
                       "watches",
                       "comes over",
                       "take turns bowing",
                       "the phone",
                       "too"};
  const Words links = {", then ",      " and ",    " while ", " until ", " after ",
                       ". Meanwhile ", " before ", ". When ", ", "};
  Random random(3);
  const auto any = [&random](const Words& words) { return words[random.below(static_cast<int>(words.size()))]; };
  for (int trial = 0; trial < 300; ++trial) {
    std::string sentence;
    for (int count = 1 + random.below(4); count >= 0; --count)
      sentence += any(subjects) + " " + any(deeds) + (count > 0 ? any(links) : "");
    std::vector<Role> roles(3);
    const Words names = {"Anna", "Ben", "Cleo"};
    for (std::size_t actor = 0; actor < roles.size(); ++actor) roles[actor].billing.name = names[actor];
    std::set<std::string> cues;
    for (const ScriptBeat& beat : cast_script(sentence, {"Ben", "Cleo"}).beats) {
      roles[beat.actor.empty() ? 0 : std::ranges::find(names, beat.actor) - names.begin()].script.push_back(beat.step);
      EXPECT_TRUE(beat.step.cue.empty() || cues.insert(beat.step.cue).second) << sentence;
    }
    EXPECT_EQ(waiting_trouble(roles), "") << sentence;
  }
}

}  // namespace
}  // namespace understudy
