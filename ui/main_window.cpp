#include "ui/main_window.h"

#include <QAbstractButton>
#include <QFrame>
#include <QKeyEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QSettings>
#include <QSizePolicy>
#include <QStatusBar>
#include <QTabBar>
#include <QUrl>
#include <QVBoxLayout>
#include <QWidget>
#include <Qt>

#include "ui/background_takes.h"
#include "ui/look/widgets.h"
#include "ui/panels/actions_panel.h"
#include "ui/panels/actor_panel.h"
#include "ui/panels/cameras_panel.h"
#include "ui/panels/cast_panel.h"
#include "ui/panels/keys_panel.h"
#include "ui/panels/notice_board.h"
#include "ui/panels/parameter_panel.h"
#include "ui/panels/prop_palette.h"
#include "ui/panels/props_panel.h"
#include "ui/panels/queue_panel.h"
#include "ui/panels/readouts.h"
#include "ui/panels/segment_bar.h"
#include "ui/panels/takes_panel.h"
#include "ui/view/prop_menu.h"

namespace understudy {
namespace {

constexpr int kTickMilliseconds = 4;  ///< Much shorter than a frame, so that frames are shown evenly.
constexpr int kPanelWidth = 300;
constexpr int kLowerPanelHeight = 275;

enum WorkTab { kQueueTab, kPropsTab, kTakesTab, kKeysTab };

QWidget* scrolling(QWidget* panel) {
  auto* area = new QScrollArea;
  area->setFrameShape(QFrame::NoFrame);
  area->setFocusPolicy(Qt::NoFocus);
  area->setWidgetResizable(true);
  area->setWidget(panel);
  return area;
}

QToolBar* fixed_tool_bar() {
  auto* bar = new QToolBar;
  bar->setMovable(false);
  bar->setIconSize({16, 16});
  bar->toggleViewAction()->setVisible(false);
  return bar;
}

QBoxLayout* tight(QBoxLayout::Direction direction, std::initializer_list<QWidget*> widgets) {
  auto* layout = new QBoxLayout(direction);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(0);
  for (QWidget* widget : widgets) layout->addWidget(widget);
  return layout;
}

}  // namespace

MainWindow::MainWindow(Session& session)
    : session_(session),
      direct_(session),
      arrange_(session),
      shove_(session),
      throw_(session),
      pin_(session),
      path_(session),
      pose_(session),
      wall_(session),
      viewport_(new Viewport(session)),
      steer_(session.recorder, session.transport, *viewport_),
      prompt_(new PromptBar(session)),
      jobs_(new JobBar(session.notifier)),
      editor_(session, *jobs_),
      timeline_(new Timeline(session, editor_)),
      hint_(faint_label()),
      columns_(new QSplitter(Qt::Horizontal)),
      panels_(new QSplitter(Qt::Vertical)),
      work_tabs_(new QTabWidget),
      parameter_tabs_(new QTabWidget),
      documents_(this, session, *jobs_) {
  setAcceptDrops(true);
  work_tabs_->setObjectName("work");
  QToolBar* tools = fixed_tool_bar();
  QToolBar* top = fixed_tool_bar();
  QToolBar* transport = fixed_tool_bar();
  QToolBar* pace = fixed_tool_bar();
  tools->setOrientation(Qt::Vertical);
  tools->setIconSize({20, 20});
  auto* deck = new QWidget;
  deck->setLayout(tight(QBoxLayout::TopToBottom, {transport, make_clock(session), pace}));
  deck->layout()->setContentsMargins(4, 0, 0, 0);
  deck->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);

  auto* stage = new QWidget;
  QBoxLayout* column = tight(QBoxLayout::TopToBottom, {});
  QBoxLayout* view = tight(QBoxLayout::LeftToRight, {tools, viewport_});
  view->setStretchFactor(viewport_, 1);
  column->addLayout(view, 1);
  column->addWidget(prompt_);
  column->addLayout(tight(QBoxLayout::LeftToRight, {deck, timeline_}));
  column->addWidget(new SegmentBar(session, editor_, [this] { edit_selected_step(); }));
  stage->setLayout(column);
  columns_->addWidget(stage);
  columns_->addWidget(panels_);
  columns_->setStretchFactor(0, 1);
  setCentralWidget(columns_);

  build_panels();
  build_status_bar();
  build_file_menu();
  build_edit_menu();
  build_playback_menu(*transport, *pace);
  build_take_menu(*top);
  build_segment_menu();
  build_cast_menu();
  build_tools_menu(*tools, *top);
  build_view_menu(*top);
  build_help_menu();
  menuBar()->setNativeMenuBar(false);  // A desktop's own would drop the bar in its corner.
  menuBar()->setCornerWidget(top);
  connect_viewport();
  choose_tool(direct_);
  restore_layout();
  keep_time();

  session.notifier.watch(Notifier::kDocument, [this] {
    const QString name = session_.project.path().empty() ? "Untitled" : from_path(session_.project.path().filename());
    setWindowTitle(QString(name).replace("[*]", "[*][*]") + "[*] – Understudy");
    setWindowModified(session_.project.modified());
  });
  prompt_->setFocus();
}

MainWindow::~MainWindow() {
  session_.notifier.forget_watchers();
  session_.recorder.perform_instead = nullptr;
}

void MainWindow::build_panels() {
  const auto arrange = [this] { choose_tool(arrange_); };
  const auto import_mesh = [this, arrange] {
    documents_.import_mesh();
    arrange();
  };
  const auto add = [this](const QString& title, QWidget* panel) { work_tabs_->addTab(scrolling(panel), title); };
  add("Queue", new QueuePanel(session_));
  add("Props", new PropsPanel(session_, new PropPalette(session_, *viewport_, arrange, import_mesh)));
  add("Takes", new TakesPanel(session_));
  add("Keys", new KeysPanel(
                  session_, [this] { start_refining(session_, *jobs_); }, [this] { documents_.import_pose(); }));
  add("Actions", new ActionsPanel(session_, new ActionBrowser(session_, editor_, *viewport_, *timeline_)));
  add("Cast",
      new CastPanel(
          session_, editor_, [this] { documents_.import_character(); }, [this] { documents_.use_default_body(); }));
  parameter_tabs_->addTab(scrolling(new ActorPanel(session_, editor_)), "Actor");
  for (const std::string_view group : parameter_groups()) {
    if (group == "actor") continue;
    parameter_tabs_->addTab(scrolling(new ParameterPanel(session_, group)), as_title(group));
  }
  parameter_tabs_->addTab(scrolling(new CamerasPanel(session_, *viewport_)), "Cameras");
  for (QTabWidget* tabs : {work_tabs_, parameter_tabs_}) {
    tabs->setFocusPolicy(Qt::TabFocus);
    tabs->tabBar()->setFocusPolicy(Qt::TabFocus);
    panels_->addWidget(tabs);
  }
  panels_->setStretchFactor(0, 1);
}

void MainWindow::build_status_bar() {
  hint_->setObjectName("hint");
  hint_->setIndent(8);
  hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  statusBar()->setSizeGripEnabled(false);
  statusBar()->addPermanentWidget(hint_, 1);
  statusBar()->addPermanentWidget(jobs_);
  statusBar()->addPermanentWidget(make_readouts(session_));
}

void MainWindow::connect_viewport() {
  auto* notices = new NoticeBoard(viewport_);
  session_.notifier.on_notice([notices](const std::string& text) { notices->post(text); });
  viewport_->on_tool_used = [this] { hint_->setText(to_qt(viewport_->tool().hint())); };
  viewport_->on_panned = [this] { follow_->setChecked(false); };
  viewport_->on_menu = [this](const Pointer& pointer, QPoint place) {
    show_prop_menu(this, place, session_, direct_, pointer, [this] { choose_tool(direct_); });
  };
  arrange_.on_start_moved = [this](const Start& start) { editor_.move_start(start); };
  session_.recorder.perform_instead = [this](int frame, const auto& steps) { editor_.replace_rest(frame, steps); };
  documents_.framing = [this] { return viewport_->framing(); };
  documents_.on_opened = [this] {
    direct_.cancel();
    viewport_->frame_scene();
  };

  QPushButton* reset = push_button("The simulation broke down; the take so far is kept. Reset the actor", {},
                                   [this] { session_.recorder.direct([](Stage& stage) { stage.reset_actor(); }); });
  reset->setObjectName("diverged");
  reset->setProperty("primary", true);
  auto* over_viewport = new QVBoxLayout(viewport_);
  over_viewport->addWidget(reset, 0, Qt::AlignHCenter | Qt::AlignBottom);
  reset->setAttribute(Qt::WA_NativeWindow);
  session_.notifier.watch(Notifier::kTransport, [this, reset] {
    reset->setVisible(session_.stage.status().diverged);
    reset->raise();
  });
}

void MainWindow::choose_tool(Tool& tool) {
  tool_actions_.at(&tool)->setChecked(true);
  viewport_->set_tool(tool);
  if (&tool == &steer_) viewport_->setFocus();
  if (&tool == &arrange_ || &tool == &wall_) work_tabs_->setCurrentIndex(kPropsTab);
  if (&tool == &pin_ || &tool == &pose_ || &tool == &path_) work_tabs_->setCurrentIndex(kKeysTab);
}

void MainWindow::keep_time() {
  ticker_.setTimerType(Qt::PreciseTimer);
  connect(&ticker_, &QTimer::timeout, this, [this] {
    // Whole milliseconds would lose a part of one at every tick, and the actor would run slow.
    const double seconds = 1e-9 * static_cast<double>(since_tick_.nsecsElapsed());
    since_tick_.start();
    session_.tick(seconds);
  });
  session_.notifier.watch(Notifier::kTransport, [this] {
    if (session_.transport.paused()) return ticker_.stop();
    since_tick_.start();
    ticker_.start(kTickMilliseconds);
  });
}

void MainWindow::restore_layout() {
  const QSettings settings;
  constexpr QSize kUsualSize(1280, 720);
  constexpr QSize kDecoration(16, 48);  // The most that a window manager is likely to add.
  const QSize room = screen()->availableSize();
  resize(kUsualSize.expandedTo(0.8 * room).boundedTo(room));
  if (!QRect({}, room).contains(QRect({}, kUsualSize + kDecoration))) setWindowState(Qt::WindowMaximized);
  restoreGeometry(settings.value("layout/window").toByteArray());
  columns_->setSizes({width() - kPanelWidth, kPanelWidth});
  const int beside = height() - menuBar()->sizeHint().height() - statusBar()->sizeHint().height();
  const int lower = std::min(kLowerPanelHeight, 2 * beside / 5);
  panels_->setSizes({beside - lower, lower});
  columns_->restoreState(settings.value("layout/columns").toByteArray());
  panels_->restoreState(settings.value("layout/panels").toByteArray());
  work_tabs_->setCurrentIndex(settings.value("layout/work_tab", kPropsTab).toInt());
  // The saved number counts from the second tab, which was the first in earlier releases.
  parameter_tabs_->setCurrentIndex(settings.value("layout/parameter_tab", -1).toInt() + 1);
  for (QSplitter* splitter : {columns_, panels_}) {
    splitter->setChildrenCollapsible(false);
    splitter->setHandleWidth(2);
  }
}

void MainWindow::save_layout() const {
  QSettings settings;
  settings.setValue("layout/window", saveGeometry());
  settings.setValue("layout/columns", columns_->saveState());
  settings.setValue("layout/panels", panels_->saveState());
  settings.setValue("layout/work_tab", work_tabs_->currentIndex());
  settings.setValue("layout/parameter_tab", parameter_tabs_->currentIndex() - 1);
}

// Keys that a focused control leaves alone come here, before the menus' shortcuts can take them.
bool MainWindow::event(QEvent* event) {
  if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress) return QMainWindow::event(event);
  const int key = static_cast<QKeyEvent*>(event)->key();
  auto* button = qobject_cast<QAbstractButton*>(focusWidget());
  const bool leafs = qobject_cast<QTabBar*>(focusWidget()) != nullptr && (key == Qt::Key_Left || key == Qt::Key_Right);
  if (event->type() == QEvent::ShortcutOverride && (leafs || (button != nullptr && key == Qt::Key_Space))) {
    event->accept();
    return true;
  }
  if (event->type() == QEvent::KeyPress && button != nullptr && (key == Qt::Key_Return || key == Qt::Key_Enter)) {
    button->click();
    event->accept();
    return true;
  }
  return QMainWindow::event(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
  const bool abandon = !jobs_->busy() || ask(this, "A job is still under way. Cancel it and quit?",
                                             QMessageBox::Yes | QMessageBox::No) == QMessageBox::Yes;
  event->setAccepted(abandon && documents_.may_discard());
  if (event->isAccepted()) save_layout();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  if (event->mimeData()->urls().value(0).isLocalFile()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
  event->acceptProposedAction();
  // Opening may show a dialog, and the program that the files come from waits until this returns.
  QTimer::singleShot(0, this, [this, urls = event->mimeData()->urls()] {
    for (const QUrl& url : urls) {
      if (url.isLocalFile()) documents_.open_dropped(to_path(url.toLocalFile()));
    }
  });
}

}  // namespace understudy
