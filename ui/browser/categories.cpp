#include "ui/browser/categories.h"

#include <algorithm>
#include <array>

namespace understudy {
namespace {

constexpr float kSharpness = 10;

struct Category {
  const char* name;
  std::array<const char*, 7> likes;  ///< What the text model compares titles with.
};

constexpr std::array<Category, 12> kCategories = {{
    {"Walks and runs",
     {"walk along", "run or jog", "stroll, limp or stagger", "step sideways or backward", "turn around",
      "sneak or creep", "trudge or shuffle along"}},
    {"Standing",
     {"stand still", "wait idly", "look around", "shift the weight", "stand relaxed", "glance about and peer",
      "lean to one side"}},
    {"Jumps and stunts",
     {"jump high", "leap forward", "hop and skip", "cartwheel or backflip", "spin in the air", "hurdle or vault",
      "handstand"}},
    {"Fighting",
     {"throw a punch", "roundhouse kick", "block and dodge a blow", "fighting stance and guard",
      "throw a jab, a cross or a hook", "right uppercut", "strike with the knee or elbow"}},
    {"Weapons",
     {"slash with a sword", "aim and shoot a pistol", "reload a rifle", "draw a bow and arrow", "swing an axe",
      "hold a weapon", "raise a shield"}},
    {"Dance",
     {"dance to music", "ballet pirouette", "groove and boogie", "salsa or waltz steps", "twirl gracefully",
      "charleston or jig", "breakdance"}},
    {"Sport and exercise",
     {"throw or catch a ball", "swing a bat or a golf club", "stretch and warm up", "do push-ups and jumping jacks",
      "dribble a basketball", "yoga pose", "swim"}},
    {"Gestures",
     {"wave hello", "point and signal", "talk with gestures", "nod or shake the head", "clap and salute", "shrug",
      "scratch or rub the face"}},
    {"Feelings",
     {"laugh with joy", "cry in despair", "cower in fright", "rage in anger", "cheer in triumph",
      "yawn, bored and tired", "suffer in pain"}},
    {"Everyday tasks",
     {"pick up and carry a box", "eat or drink", "wipe, sweep and clean", "open a door", "work with a tool",
      "use a phone", "push or pull a heavy load"}},
    {"Down and up",
     {"lie on the floor", "crawl on hands and knees", "fall down", "get up from the ground", "kneel down",
      "crouch or squat", "sit down on a chair"}},
    {"Creatures",
     {"move like an animal", "flap like a bird", "prowl like a tiger or a bear", "lurch like a zombie or a robot",
      "stomp like a dinosaur", "act like a monkey", "paw like a dog or a cat"}},
}};

}  // namespace

std::vector<std::string> category_names() {
  std::vector<std::string> names;
  names.reserve(kCategories.size());
  for (const Category& category : kCategories) names.emplace_back(category.name);
  return names;
}

std::map<std::string, std::size_t> sort_into_categories(const Vocabulary& vocabulary) {
  std::vector<std::pair<std::size_t, Row>> meanings;
  for (std::size_t index = 0; index < kCategories.size(); ++index) {
    for (const char* like : kCategories[index].likes) {
      const SentenceModel* model = vocabulary.model();
      meanings.emplace_back(index, model != nullptr ? model->meaning(like)
                                                    : Row(vocabulary.embedding_by_words(like).head(kSentenceWidth)));
    }
  }
  std::map<std::string, std::size_t> sorted;
  for (int action = 0; action < std::ssize(vocabulary.actions()); ++action) {
    const Row title = vocabulary.title_embedding(action).head(kSentenceWidth);
    // A soft maximum: the nearest example counts most, and one chance word does not decide.
    std::array<float, kCategories.size()> likeness{};
    for (const auto& [index, meaning] : meanings) likeness[index] += std::exp(kSharpness * meaning.dot(title));
    sorted[vocabulary.actions()[action].title] = std::ranges::max_element(likeness) - likeness.begin();
  }
  return sorted;
}

}  // namespace understudy
