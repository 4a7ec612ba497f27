#include "ui/session/history.h"

namespace understudy {
namespace {

constexpr std::size_t kMostEdits = 500;
constexpr int kMostHeldFrames = 330000;  ///< Three hours, or about 140 MB.

}  // namespace

void History::add(Edit edit) {
  edits_.resize(done_);
  // The first edit of a gesture holds the state from before it.
  if (edit.gesture != 0 && !edits_.empty() && edits_.back().gesture == edit.gesture) return;
  edits_.push_back(std::move(edit));
  int held = 0;
  for (const Edit& kept : edits_) held += kept.frames;
  while (edits_.size() > kMostEdits || (edits_.size() > 1 && held > kMostHeldFrames)) {
    held -= edits_.front().frames;
    edits_.pop_front();
  }
  done_ = edits_.size();
}

Edit* History::step_back() { return done_ > 0 ? &edits_[--done_] : nullptr; }

Edit* History::step_forward() { return done_ < edits_.size() ? &edits_[done_++] : nullptr; }

}  // namespace understudy
