#include "ui/browser/action_grid.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>
#include <QSettings>
#include <QStyledItemDelegate>

#include "ui/browser/thumbnail.h"
#include "ui/look/theme.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

// Pixels.
constexpr int kNarrowestTile = 80;
constexpr int kTileHeight = 108;
constexpr int kCaptionHeight = 28;

class TileDelegate : public QStyledItemDelegate {
 public:
  explicit TileDelegate(ActionGrid& grid) : QStyledItemDelegate(&grid), grid_(grid) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    painter->save();
    grid_.paint_tile(*painter, option.rect, index.row());
    painter->restore();
  }

  [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& /*index*/) const override {
    return grid_.gridSize();
  }

 private:
  ActionGrid& grid_;
};

void paint_star(QPainter& painter, const QRectF& box, bool lit) {
  QPolygonF star;
  for (int corner = 0; corner < 10; ++corner) {
    const Vec2 tip = (corner % 2 == 0 ? 6.F : 2.6F) * facing(kPi * static_cast<float>(corner) / 5);
    star << box.center() - QPointF(tip.x(), tip.y());
  }
  painter.setPen(lit ? theme::kAccent : theme::kFaintText);
  painter.setBrush(lit ? QBrush(theme::kAccent) : QBrush());
  painter.drawPolygon(star);
}

}  // namespace

ActionGrid::ActionGrid(PreviewStore& previews)
    : previews_(previews), favourites_(QSettings().value("actions/favourites").toStringList()) {
  constexpr int kThumbnailMilliseconds = 66;
  setObjectName("actions");
  setViewMode(IconMode);
  setMovement(Static);
  setResizeMode(Adjust);
  setUniformItemSizes(true);
  setGridSize({kNarrowestTile, kTileHeight});
  setMinimumHeight(kTileHeight);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  setVerticalScrollMode(ScrollPerPixel);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setMouseTracking(true);
  setItemDelegate(new TileDelegate(*this));
  ticker_.setInterval(kThumbnailMilliseconds);
  connect(&ticker_, &QTimer::timeout, viewport(), qOverload<>(&QWidget::update));
  connect(verticalScrollBar(), &QScrollBar::valueChanged, this, [this] { point_at(-1); });
  clock_.start();
}

void ActionGrid::show_actions(std::vector<Listed> actions) {
  point_at(-1);
  clear();
  actions_ = std::move(actions);
  for (const Listed& listed : actions_) {
    auto* item = new QListWidgetItem(to_qt(listed.text), this);
    item->setToolTip(plain_tooltip(to_qt(listed.text + " (" + remarks_on(listed) + ")")));
  }
  setCurrentRow(0);
}

const Listed* ActionGrid::action(int row) const {
  return row >= 0 && row < std::ssize(actions_) ? &actions_[row] : nullptr;
}

bool ActionGrid::is_favourite(const Listed& action) const { return favourites_.contains(to_qt(action.text)); }

void ActionGrid::toggle_favourite(int row) {
  if (action(row) == nullptr) return;
  const QString name = to_qt(action(row)->text);
  if (favourites_.removeAll(name) == 0) favourites_ << name;
  QSettings().setValue("actions/favourites", favourites_);
}

QRect ActionGrid::star_box(const QRect& tile) { return {tile.right() - 21, tile.top() + 2, 20, 20}; }

void ActionGrid::paint_tile(QPainter& painter, const QRect& tile, int row) const {
  constexpr int kCaptionPixels = 10;
  const Listed& listed = actions_[row];
  const QRect picture = tile.adjusted(2, 2, -2, -kCaptionHeight);
  const bool current = row == currentRow();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(current ? QPen(theme::kAccent) : QPen(Qt::NoPen));
  painter.setBrush(row == pointed_ ? theme::kControl : theme::kWindow.lighter(112));
  painter.drawRoundedRect(QRectF(picture).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4);
  QFont caption = font();
  caption.setPixelSize(kCaptionPixels);
  caption.setBold(listed.taught);
  painter.setFont(caption);
  painter.setPen(current ? theme::kAccent : theme::kText);
  const QRect words(picture.left(), picture.bottom() + 2, picture.width(), 2 * QFontMetrics(caption).height());
  painter.drawText(words, Qt::AlignHCenter | Qt::TextWordWrap,
                   QFontMetrics(caption).elidedText(to_qt(listed.text), Qt::ElideRight, 7 * words.width() / 4));
  painter.setClipRect(picture.adjusted(1, 1, -1, -1), Qt::IntersectClip);
  if (const std::shared_ptr<const Motion> motion = previews_.find(listed); motion && motion->frames() > 0)
    paint_mannequin(painter, picture, pose_on_repeat(*motion, 1e-3 * static_cast<double>(clock_.elapsed())),
                    listed.seated);
  if (row == pointed_ || is_favourite(listed)) paint_star(painter, star_box(tile), is_favourite(listed));
}

void ActionGrid::point_at(int row) {
  if (std::exchange(pointed_, row) != row && on_pointed) on_pointed(row);
}

bool ActionGrid::viewportEvent(QEvent* event) {
  const QEvent::Type type = event->type();
  if (type == QEvent::Resize) {
    const int room = viewport()->width() - 5;  // A list wraps a little before its edge.
    setGridSize({std::max(room / std::max(room / kNarrowestTile, 1), kNarrowestTile), kTileHeight});
  }
  if (type == QEvent::Leave) point_at(-1);
  if (type == QEvent::MouseMove || type == QEvent::MouseButtonPress || type == QEvent::MouseButtonDblClick) {
    const QPoint place = static_cast<QMouseEvent*>(event)->pos();
    const QModelIndex index = indexAt(place);
    point_at(index.row());
    if (type != QEvent::MouseMove && index.isValid() && star_box(visualRect(index)).contains(place)) {
      toggle_favourite(index.row());
      return true;
    }
  }
  return QListWidget::viewportEvent(event);
}

void ActionGrid::showEvent(QShowEvent* event) {
  ticker_.start();
  QListWidget::showEvent(event);
}

void ActionGrid::hideEvent(QHideEvent* event) {
  ticker_.stop();
  point_at(-1);
  QListWidget::hideEvent(event);
}

}  // namespace understudy
