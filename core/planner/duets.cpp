#include "core/planner/duets.h"

#include <sstream>

#include "core/language/sentence_model.h"

namespace understudy {

Duets::Duets(const Weights& weights) : course_(weights) {
  std::istringstream list{std::string(weights.text("duets.list"))};
  for (KnownDuet duet; std::getline(list >> std::ws, duet.name, '\t'); known_.push_back(duet)) {
    for (std::string& title : duet.titles) std::getline(list, title, '\t');
    for (Joint& hand : duet.hands) {
      std::string side;
      list >> side;
      hand = side == "left" ? kLeftWrist : kRightWrist;
    }
    list >> duet.frames >> duet.touch >> duet.release;
    if (list.fail() || duet.touch < 0 || duet.release < duet.touch || duet.frames < duet.release)
      weights.reject("its list of duets is amiss");
  }
  const int count = static_cast<int>(known_.size());
  titles_ = read_matrix(weights, "duets.titles", 2 * count, 2 * kSentenceWidth);
  const std::vector<float> apart = weights.values("duets.apart", {count});
  for (int i = 0; i < count; ++i) known_[i].apart = apart[i];
}

}  // namespace understudy
