#include "core/language/sequels.h"

#include <algorithm>

#include "core/language/frame.h"
#include "core/language/manner_words.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

class SequelReader {
 public:
  SequelReader(const Clause& clause, std::vector<Beat>& beats, Whereabouts* room, const Matcher& matcher)
      : frame_(frame_of(clause, matcher.vocabulary())),
        span_(clause.span()),
        beats_(beats),
        room_(room),
        matcher_(matcher),
        verb_(stem_of(frame_.verb)) {}

  bool read(Clause& clause) {
    const bool of_prop =
        std::ranges::any_of(frame_.arguments, [](const Argument& argument) { return !argument.mention->pronoun; });
    if (of_prop) return false;
    const Clause untouched = frame_.rest;
    for (const auto rule : {&SequelReader::rises, &SequelReader::repeats, &SequelReader::stays, &SequelReader::stops,
                            &SequelReader::restates}) {
      // A rule that gives up may have claimed some words.
      frame_.rest = untouched;
      if ((beats_.empty() && rule != &SequelReader::rises) || !(this->*rule)()) continue;
      clause = std::move(frame_.rest);
      return true;
    }
    return false;
  }

 private:
  [[nodiscard]] Beat& last() const { return beats_.back(); }
  [[nodiscard]] const Asked* last_act() const {
    return !beats_.empty() && last().phase ? &last().phase->main : nullptr;
  }

  /// Whether nothing is left but a manner, which is then claimed and given.
  std::optional<Words> only_manner() {
    const Words words = frame_.rest.open();
    if (!stems_of(words).empty()) {
      Words bare = words;
      for (const Modifier& modifier : modifiers_in(words)) {
        if (modifier.kind != Modifier::Kind::Size) std::fill(&bare[modifier.first], &bare[modifier.end - 1] + 1, "the");
      }
      if (!std::ranges::all_of(bare, [](const std::string& word) { return !is_telling(word) || is_adverb(word); }))
        return std::nullopt;
    }
    frame_.rest.claim_all(Role::Manner);
    return words;
  }

  bool rises() {
    Clause& rest = frame_.rest;
    const bool seated = room_ != nullptr && (room_->seat != kNoProp || room_->low);
    const bool to_feet = rest.take("to/on/onto your/his/her/their/the feet", Role::Place) ||
                         rest.take("to/into a/the? standing/upright position/pose?", Role::Place);
    const bool upright = rest.take("upright/tall/erect", Role::Place);
    const bool self = rest.take("yourself/himself/herself", Role::Who);
    const bool leaps =
        frame_.is({Sense::Hop}) && frame_.has("up") && !frame_.has("down") && seated && room_->seat != kNoProp;
    const bool says =
        to_feet || leaps || frame_.is({Sense::Rise}) ||
        (verb_ == "stand" && (seated || upright || frame_.has("up/again/straight"))) ||
        (seated && room_->seat != kNoProp && is_among(verb_, "get/climb/hop/rol/jump") && frame_.has("out/off")) ||
        (verb_ == "sit" && frame_.has("up") && seated && room_->lying && room_->seat == kNoProp) ||
        (frame_.has("up") && (verb_ == "get" || self || (is_among(verb_, "com/go") && frame_.has("back")) ||
                              (frame_.verb == "back" && !beats_.empty())));
    if (!says || frame_.limb != Frame::Limb::None || frame_.amount.seconds || frame_.amount.times || frame_.floor)
      return false;
    const Asked* act = last_act();
    const auto only_looks = [](const Beat& beat) { return beat.step.verb == Verb::Look; };
    const bool unknown = std::ranges::all_of(beats_, only_looks) && room_ != nullptr && !room_->props().empty() &&
                         (frame_.has("up") || to_feet);
    // A pose that is held has to be left, which is an action. After one that ends, the actor stands already.
    if (!seated && !unknown &&
        (beats_.empty() || (act != nullptr && !act->upper && (act->lasting || act->amount.stay))))
      return false;
    const std::optional<Words> manner = only_manner();
    if (!manner) return false;
    for (const Argument& argument : frame_.arguments) rest.claim(argument.span, Role::Prop);
    if (!seated && !unknown) return true;
    FlatStep& step = beats_.emplace_back(Beat{{}, span_, {}, {}}).step;
    step.verb = Verb::GetUp;
    step.at = frame_.timing.at;
    const MannerReading how = read_manner(spaced_out(*manner), matcher_);
    if (how.gait || how.size != 1) step.manner = spaced_out(*manner);
    constexpr float kBrisk = 1.35F;
    constexpr float kSlow = 0.7F;
    if (step.manner.empty()) step.speed = leaps ? kBrisk : std::clamp(how.tempo, kSlow, kBrisk);
    room_->seat = kNoProp;
    room_->low = room_->lying = false;
    return true;
  }

  bool repeats() {
    Clause& rest = frame_.rest;
    const bool says =
        verb_ == "repeat" ||
        (verb_ == "do" && rest.has("it/that/this/so/same") && (frame_.has("again") || frame_.amount.times)) ||
        (frame_.verb.empty() && frame_.has("again") && frame_.particles.size() == 1);
    const bool all = rest.take("all/everything/whole of? that/it/thing/sequence?", Role::Structure);
    rest.take("the? same/that/this/it/so thing?", Role::Structure);
    if (!says || !stems_of(rest.open()).empty() || side_in(rest.open()) != Side::None ||
        frame_.limb != Frame::Limb::None)
      return false;
    const std::size_t first = all || verb_ == "repeat" ? 0 : beats_.size() - 1;
    const std::vector<Beat> once(beats_.begin() + static_cast<std::ptrdiff_t>(first), beats_.end());
    // "Do it three times" counts the first, and "repeat it twice" does not.
    const int more =
        frame_.amount.times.value_or(1) - (frame_.amount.times && verb_ == "do" && !frame_.has("again") ? 1 : 0);
    for (int time = 0; time < more && beats_.size() <= kMostActions; ++time) {
      for (Beat beat : once) {
        beat.step.at.reset();
        beat.step.cue.clear();
        beat.step.after.clear();
        beat.notices.clear();
        beats_.push_back(std::move(beat));
      }
    }
    return true;
  }

  /// "Sit on the sofa and rest for a minute", "lie down and take a nap".
  bool stays() {
    FlatStep& step = last().step;
    const bool resting =
        step.verb == Verb::Sit || step.verb == Verb::Lie || (room_ != nullptr && room_->low && last_act() != nullptr);
    const bool kept = frame_.amount.stay && frame_.verb.empty();
    const bool sleeps = frame_.is({Sense::Sleep}) || frame_.rest.take("asleep", Role::Action);
    const bool waits = frame_.is({Sense::Wait}) || (sleeps && step.verb != Verb::Sit) ||
                       (frame_.is({Sense::Sit}) && step.verb == Verb::Sit);
    const bool holds = is_among(verb_, "hold/stai/remain") && last_act() != nullptr && frame_.particles.size() <= 1 &&
                       !frame_.rest.has("something") && frame_.limb == Frame::Limb::None;
    if (!(kept || holds || (resting && waits))) return false;
    frame_.rest.take("seated/sitting/put/still/lying", Role::Action);
    if (!only_manner()) return false;
    for (const Argument& argument : frame_.arguments) frame_.rest.claim(argument.span, Role::Prop);
    if (last().phase && !resting && !last().phase->main.amount.stay) {
      last().phase->main.amount.stay = true;
      step.prompt += " and stay there";
    }
    if (frame_.amount.seconds) step.seconds = step.seconds.value_or(0) + *frame_.amount.seconds;
    if (last().phase && step.seconds) last().phase->main.amount.seconds = step.seconds;
    last().span = spanning(last().span, span_);
    return true;
  }

  bool stops() {
    Clause& rest = frame_.rest;
    const bool halts = is_among(verb_, "com/slow/grind/skid") &&
                       rest.take("to a complete/full/sudden? stop/halt/standstill/rest", Role::Action);
    if ((!halts && !frame_.is({Sense::Stop})) || frame_.amount.seconds || !frame_.arguments.empty()) return false;
    if (rest[0].ends_with("ing")) rest.claim(0, 1, Role::Action);
    rest.take("short/dead/still", Role::Action);
    rest.set_aside(rest.find("halfway/midway"), 1);
    rest.take("in your/his/her/their tracks", Role::Action);
    if (!only_manner()) return false;
    last().step.stop = true;
    if (frame_.timing.at) last().step.at = frame_.timing.at;
    return true;
  }

  /// "Jumps up and lands", "raises an arm and lowers it".
  bool restates() {
    Clause& rest = frame_.rest;
    const Asked* act = last_act();
    const bool lands = (verb_ == "land" && !frame_.noun) || (verb_ == "com" && frame_.has("down") && act != nullptr &&
                                                             (room_ == nullptr || room_->stands_on == kNoProp));
    const bool lowers =
        act != nullptr && (act->upper || !act->lasting) &&
        (frame_.limb != Frame::Limb::None || rest.has("it/them") || !frame_.arguments.empty()) &&
        (is_among(verb_, "lower/drop") || (is_among(verb_, "put/bring/let/set/plac") && frame_.has("down/back"))) &&
        (room_ == nullptr || room_->in_hand() == kNoProp || frame_.limb != Frame::Limb::None);
    const bool resumes =
        act != nullptr && (room_ == nullptr || !room_->travelled) && is_among(verb_, "return/go/com/resum") &&
        rest.take(
            "to? the/a/your/his/her/their/its? original/starting/initial/neutral/normal/resting/start/previous "
            "position/pose/stance/posture",
            Role::Place);
    if (!lands && !lowers && !resumes) return false;
    if (lands) rest.take("on/with both/two/your/his/her/their/the? left/right? feet/legs/foot", Role::Action);
    if (lands) rest.take("in a/an/the? upright/standing/same position/place/spot", Role::Action);
    if (lowers)
      rest.take("to/by/at your/his/her/their/the? side/sides/waist/waste/hips/lap level/height?", Role::Action);
    if (!only_manner()) return false;
    rest.claim(frame_.limb_span, Role::Limb);
    for (const Argument& argument : frame_.arguments) rest.claim(argument.span, Role::Prop);
    if (!lands && act->lasting) last().step.stop = true;
    return true;
  }

  Frame frame_;
  TextSpan span_;
  std::vector<Beat>& beats_;
  Whereabouts* room_;
  const Matcher& matcher_;
  std::string verb_;  ///< Its stem.
};

}  // namespace

bool read_sequel(Clause& clause, std::vector<Beat>& beats, Whereabouts* room, const Matcher& matcher) {
  return SequelReader(clause, beats, room, matcher).read(clause);
}

}  // namespace understudy::grammar
