#include "ui/browser/action_browser.h"

#include <QVBoxLayout>

#include "core/director/models.h"
#include "core/figure/shapes.h"
#include "core/take/posing.h"
#include "ui/browser/categories.h"
#include "ui/browser/thumbnail.h"
#include "ui/look/drag_out.h"
#include "ui/look/widgets.h"
#include "ui/session/direction.h"

namespace understudy {
namespace {

/// The categories follow these.
enum Shelf { kAllShelf, kFavouritesShelf, kTaughtShelf, kLayersShelf, kSeatedShelf, kFirstCategory };

}  // namespace

ActionBrowser::ActionBrowser(Session& session, SegmentEditor& editor, Viewport& viewport, Timeline& timeline)
    : session_(session),
      editor_(editor),
      viewport_(viewport),
      timeline_(timeline),
      previews_(session.models, preview_folder()),
      search_(new QLineEdit),
      shelf_(new QComboBox),
      grid_(new ActionGrid(previews_)) {
  constexpr int kShelfLetters = 9;
  search_->setObjectName("action search");
  search_->setPlaceholderText("Search by meaning");
  search_->setClearButtonEnabled(true);
  shelf_->setObjectName("action shelf");
  shelf_->addItems({"All actions", "Favourites", "Taught", "Arms and head", "Seated"});
  for (const std::string& name : category_names()) shelf_->addItem(to_qt(name));
  shelf_->setMaxVisibleItems(shelf_->count());
  shelf_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  shelf_->setMinimumContentsLength(kShelfLetters);
  shelf_->view()->setMinimumWidth(shelf_->view()->sizeHintForColumn(0) + shelf_->iconSize().width());
  connect(search_, &QLineEdit::textChanged, this, [this] { refresh(); });
  connect(search_, &QLineEdit::returnPressed, this, [this] { try_current(); });
  connect(shelf_, &QComboBox::currentIndexChanged, this, [this] { refresh(); });
  connect(grid_, &QListWidget::itemActivated, this, [this] { try_current(); });
  grid_->on_pointed = [this](int row) { preview(grid_->action(row)); };
  ghost_ticker_.setInterval(qRound(1000 / kTakeFps));
  connect(&ghost_ticker_, &QTimer::timeout, this, [this] { viewport_.canvas().update(); });
  let_drag();

  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->addLayout(row_of({search_, shelf_}));
  column->addWidget(grid_, 1);
  session.notifier.watch(Notifier::kTransport, [this] { previews_.set_gentle(!session_.transport.paused()); });
}

// The grid outlives this class's members by a moment, and the viewport may be gone already.
ActionBrowser::~ActionBrowser() { grid_->on_pointed = nullptr; }

// The library is not read until it is wanted.
void ActionBrowser::showEvent(QShowEvent* /*event*/) {
  if (grid_->count() == 0) refresh();
}

void ActionBrowser::reload() {
  previews_.forget();
  refresh();
}

bool ActionBrowser::is_on_shelf(const Listed& action) {
  switch (shelf_->currentIndex()) {
    case kAllShelf:
      return true;
    case kFavouritesShelf:
      return grid_->is_favourite(action);
    case kTaughtShelf:
      return action.taught;
    case kLayersShelf:
      return action.part != ActionPart::Body;
    case kSeatedShelf:
      return action.seated;
    default:
      if (categories_.empty()) categories_ = sort_into_categories(session_.models->planner.vocabulary());
      return !action.taught && kFirstCategory + static_cast<int>(categories_.at(action.text)) == shelf_->currentIndex();
  }
}

void ActionBrowser::refresh() {
  constexpr std::size_t kFound = 42;
  constexpr std::size_t kSifted = 300;  // For a shelf to pick from.
  const Vocabulary& vocabulary = session_.models->planner.vocabulary();
  const std::shared_ptr<const Library::Contents> taught = session_.models->library->contents();
  const std::string text = search_->text().simplified().toStdString();
  std::vector<Listed> actions =
      text.empty() ? all_actions(vocabulary, *taught)
                   : actions_near(text, shelf_->currentIndex() == kAllShelf ? kFound : kSifted, vocabulary, *taught);
  std::erase_if(actions, [this](const Listed& action) { return !is_on_shelf(action); });
  grid_->show_actions(std::move(actions));
  shelf_->setToolTip(QString("%1 shown, of %2 learned and %3 taught")
                         .arg(grid_->count())
                         .arg(vocabulary.actions().size())
                         .arg(taught->actions.size()));
  if (text.empty() && !taught->problems.empty()) session_.notifier.notice(taught->problems.front());
}

void ActionBrowser::preview(const Listed* action) {
  if (action == nullptr) {
    ghost_ticker_.stop();
    return viewport_.set_preview({});
  }
  since_pointed_.start();
  ghost_ticker_.start();
  viewport_.set_preview([this, shown = *action](Shot& shot) {
    constexpr float kAside = 0.9F;  // Metres to the camera's right, where the actor does not hide it.
    constexpr float kBold = 1.8F;
    const std::shared_ptr<const Motion> motion = previews_.find(shown);
    if (!motion || motion->frames() == 0) return;
    Start place = place_of(session_.transport.pose());
    place.position += on_floor(shot.camera.rotation() * Vec3(kAside, 0, 0));
    const Start own = place_of(motion->poses.front());
    const Pose pose = pose_on_repeat(*motion, 1e-3 * static_cast<double>(since_pointed_.elapsed()));
    const float turn = place.heading - own.heading;
    const Vec3 shift = at_height(place.position, 0) - yaw(turn) * at_height(own.position, 0);
    shot.ghosts.push_back({skinned(session_.characters.performer(), moved(pose, turn, shift)), rgb(kSkyBlue), kBold});
  });
}

Step ActionBrowser::step_for(const Listed& action) {
  constexpr float kUsualLength = 4;  // Seconds, for an action with no end.
  constexpr float kGettingIn = 0.5F;
  const std::shared_ptr<const Motion> motion = previews_.find(action);
  Step step(deeds::Act{action.text});
  step.seconds =
      action.kind == ActionKind::Once && motion ? static_cast<float>(motion->seconds()) + kGettingIn : kUsualLength;
  return step;
}

void ActionBrowser::put_at(int frame, const Listed& action) {
  if (frame < session_.project.last_frame()) return editor_.insert(frame, step_for(action));
  if (session_.transport.frame() < frame) session_.transport.seek(frame);
  order(session_, step_for(action), When::Now);
}

void ActionBrowser::try_current() {
  if (const Listed* action = grid_->action(grid_->currentRow())) put_at(session_.transport.frame(), *action);
}

void ActionBrowser::let_drag() {
  auto* drag = new DragOut(grid_->viewport());
  drag->on_begun = [this](QPoint place) {
    const Listed* action = grid_->action(grid_->indexAt(place).row());
    if (action != nullptr) dragged_ = *action;
    preview(action);
    return action != nullptr;
  };
  drag->on_moved = [this](QPoint place) {
    return timeline_.aim_at(place, dragged_.part != ActionPart::Body) || viewport_.pointer_at(place);
  };
  drag->on_dropped = [this](QPoint place) {
    const std::optional<Timeline::Landing> landing = timeline_.aim_at(place, dragged_.part != ActionPart::Body);
    timeline_.aim_at(std::nullopt, false);
    preview(nullptr);
    if (landing && landing->over >= 0) {
      editor_.change_step(landing->over, "Upper body", [this](Step& step) { step.upper = dragged_.text; });
    } else if (landing || viewport_.pointer_at(place)) {
      put_at(landing ? landing->frame : session_.transport.frame(), dragged_);
    }
  };
}

}  // namespace understudy
