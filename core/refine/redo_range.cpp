#include <algorithm>

#include "core/base/words.h"
#include "core/director/models.h"
#include "core/director/opening.h"
#include "core/director/sentence.h"
#include "core/refine/redo.h"

namespace understudy {
namespace {

/// Shares a change of length among the pieces that have one, by their lengths.
bool fit_length(std::span<Piece> pieces, float seconds) {
  int all = 0;
  int pliable = 0;
  for (const Piece& piece : pieces) {
    all += piece.frames();
    if (has_length(piece)) pliable += piece.frames();
  }
  long left = std::lround(seconds * kTakeFps) - all;
  if (pliable == 0 || pliable + left <= 0) return false;
  for (Piece& piece : pieces) {
    if (!has_length(piece) || piece.frames() == 0) continue;
    const long share = left * piece.frames() / pliable;
    pliable -= piece.frames();
    left -= share;
    lengthen(piece, static_cast<float>(share) / kTakeFps);
  }
  return true;
}

}  // namespace

std::vector<Step> steps_at(const Take& take, int frame, const std::string& sentence, float seconds,
                           const Models* models, std::vector<std::string>* notices) {
  std::vector<PlacedProp> props = props_at(take, frame);
  for (const Prop& prop : take.scene.props) {
    const auto same = [&prop](const PlacedProp& placed) { return placed.prop.name == prop.name; };
    if (std::ranges::none_of(props, same)) props.push_back({prop, placement(prop)});
  }
  std::vector<Pose> cast{take.motion.poses[frame]};
  for (const Part& part : take.others) cast.push_back(part.motion.poses[frame]);
  std::deque<std::vector<PlacedProp>> rooms;
  Situation situation = situation_of(take.scene, cast, props, rooms);
  situation.start = on_floor(take.motion.poses.front().root);
  std::optional<Repertoire> repertoire = models != nullptr ? std::optional(models->repertoire()) : std::nullopt;
  Directions directions =
      directions_in(sentence, situation, repertoire ? repertoire->matcher() : shipped_matcher(), seconds);
  for (const auto& [name, steps] : directions.others) {
    if (std::ranges::any_of(steps, [](const Step& step) { return step.verb() != Verb::Join; }))
      throw InputError("this changes what one actor does, but the sentence has steps for " + in_quotes(name) + " too");
  }
  // The others' queues are left out, so nothing would give their cues.
  for (Step& step : directions.steps) step.after.clear();
  if (notices != nullptr) std::ranges::move(directions.notices, std::back_inserter(*notices));
  return std::move(directions.steps);
}

Cut cut_for_range(const Take& take, int first, int last, const RangeChange& change, std::vector<std::string>& notices) {
  if (first < 0 || first > last || last >= take.frames() || (first == last && !change.prompt)) {
    throw InputError("frames " + std::to_string(first) + " to " + std::to_string(last) + " are no range of the take");
  }
  Cut cut = cut_of(take);
  for (const Piece& piece : cut.pieces) {
    const Segment& segment = piece.segment;
    if (change.prompt || segment.step.verb() == Verb::Act || segment.first >= last || last >= segment.last) continue;
    notices.push_back(in_quotes(describe(segment.step)) +
                      " goes on after the range, and was performed again to its end");
    last = segment.last;
  }
  const std::size_t begin = split_at(cut, first);
  std::size_t end = split_at(cut, last);
  if (change.prompt) {
    const float seconds = change.seconds.value_or(static_cast<float>(last - first) / kTakeFps);
    if (seconds == 0) throw InputError("an action that is put in at one moment needs a length");
    const std::vector<Step> steps = steps_at(take, first, *change.prompt, seconds, change.models, &notices);
    replace_pieces(cut, begin, end, steps);
    end = begin + steps.size();
  }
  const std::span<Piece> range = std::span(cut.pieces).subspan(begin, end - begin);
  if (!change.prompt && change.seconds && !fit_length(range, *change.seconds)) {
    notices.emplace_back("the range cannot be given that length: its steps last as long as they take");
  }
  for (Piece& piece : range) {
    piece.again = true;
    if (change.seed) piece.segment.step.seed = change.seed;
  }
  return cut;
}

}  // namespace understudy
