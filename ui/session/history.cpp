#include "ui/session/history.h"

namespace understudy {
namespace {

constexpr std::size_t kMostEdits = 500;
constexpr int kMostHeldFrames = 330000;  ///< Three hours, or about 140 MB.

/// Exchanges what two lists have after the first `kept` of `own`. `held` has nothing else.
template <typename Row>
void swap_tail(std::vector<Row>& own, std::size_t kept, std::vector<Row>& held) {
  std::vector<Row> tail(own.begin() + static_cast<std::ptrdiff_t>(kept), own.end());
  own.resize(kept);
  own.insert(own.end(), held.begin(), held.end());
  held = std::move(tail);
}

}  // namespace

Edit checkpoint_of(const Project& project, const std::string& label, int gesture) {
  const Take& now = project.takes[project.current];
  Take held{{}, now.scene, {}, {}, {}, now.tracks, now.segments};
  for (const Part& part : now.others) held.others.push_back({{}, {}, part.segments});
  auto exchange = [held = std::move(held), frames = now.motion.poses.size()](Project& p) mutable {
    const auto exchange_part = [frames](auto& own, auto& kept) {
      swap_tail(own.motion.poses, frames, kept.motion.poses);
      swap_tail(own.facts, frames, kept.facts);
      std::swap(own.segments, kept.segments);
    };
    Take& take = p.takes[p.current];
    exchange_part(take, held);
    for (std::size_t i = 0; i < held.others.size(); ++i) exchange_part(take.others[i], held.others[i]);
    std::swap(take.scene, held.scene);
    std::swap(take.tracks, held.tracks);
  };
  return {label, Edit::Scope::Motion, std::move(exchange), project.current, 0, gesture};
}

void History::add(Edit edit) {
  edits_.resize(done_);
  // The first edit of a gesture holds the state from before it.
  if (continues(edit.gesture)) return;
  edits_.push_back(std::move(edit));
  int held = 0;
  for (const Edit& kept : edits_) held += kept.frames;
  while (edits_.size() > kMostEdits || (edits_.size() > 1 && held > kMostHeldFrames)) {
    held -= edits_.front().frames;
    edits_.pop_front();
  }
  done_ = edits_.size();
}

bool History::continues(int gesture) const { return gesture != 0 && done_ > 0 && edits_[done_ - 1].gesture == gesture; }

Edit* History::step_back() { return done_ > 0 ? &edits_[--done_] : nullptr; }

Edit* History::step_forward() { return done_ < edits_.size() ? &edits_[done_++] : nullptr; }

}  // namespace understudy
