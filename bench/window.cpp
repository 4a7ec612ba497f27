// Times the real window. It needs a display: xvfb-run -a -s "-screen 0 1920x1200x24" bench_window

#include <sys/resource.h>
#include <unistd.h>

#include <QByteArrayList>
#include <QDir>
#include <QEventLoop>
#include <QFile>
#include <QImage>
#include <QLineEdit>
#include <QScrollBar>
#include <QTabWidget>
#include <QTemporaryDir>
#include <QTest>
#include <QWidget>
#include <Qt>
#include <cstdio>
#include <ctime>

#include "core/base/assets.h"
#include "core/base/random.h"
#include "core/scene/flat_step.h"
#include "core/scenefile/scene_file.h"
#include "ui/application.h"
#include "ui/browser/action_grid.h"
#include "ui/launch.h"
#include "ui/main_window.h"

namespace understudy {
namespace {

double milliseconds(clockid_t clock = CLOCK_BOOTTIME) {
  timespec now{};
  clock_gettime(clock, &now);
  return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
}

/// When the kernel started this process, so that loading its libraries counts.
double process_start() {
  constexpr int kStartField = 19;  // Counted from after the program's name.
  QFile stat("/proc/self/stat");
  stat.open(QFile::ReadOnly);
  const QByteArrayList fields = stat.readAll().split(')').back().trimmed().split(' ');
  return 1e3 * fields[kStartField].toDouble() / static_cast<double>(sysconf(_SC_CLK_TCK));
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

/// Returns once a picture has reached the screen while `shown` holds.
void wait_for_picture(Viewport& viewport, const std::function<bool()>& shown) {
  QEventLoop loop;
  QObject::connect(&viewport.canvas(), &Canvas::frameSwapped, &loop, [&] {
    if (shown()) loop.quit();
  });
  loop.exec();
}

void print_spread(const char* name, std::vector<double> times) {
  std::ranges::sort(times);
  std::printf("%-44s median %.1f ms, worst %.1f ms of %zu\n", name, times[times.size() / 2], times.back(),
              times.size());
}

void time_prompts(Session& session, MainWindow& window) {
  auto* line = window.findChild<QLineEdit*>("prompt");
  Random random(1);
  std::vector<double> times;
  for (int i = 0; i < 16; ++i) {
    const std::string prompt = std::array{"wave", "walk forward", "clap your hands", "stand still"}[i % 4];
    line->setText(QString::fromStdString(prompt));
    QTest::qWait(300 + random.below(200));
    const double start = milliseconds();
    QTest::keyClick(line, Qt::Key_Return);
    int plans_before = session.stage.status().plans;
    wait_for_picture(window.viewport(), [&] {
      const StageStatus& status = session.stage.status();
      if (status.queue.empty() || prompt_of(status.queue.front()) != prompt) plans_before = status.plans;
      return status.plans > plans_before;
    });
    times.push_back(milliseconds() - start);
  }
  print_spread("Enter to the new plan on screen (aim: 150)", times);
}

void time_frames(Session& session, Viewport& viewport, const char* name, int frames) {
  const auto next = [&] {
    session.transport.seek((session.transport.frame() + 1) % session.project.last_frame());
    wait_for_picture(viewport, [] { return true; });
  };
  for (int warm_up = 0; warm_up < 3; ++warm_up) next();
  const double start = milliseconds();
  const double work = milliseconds(CLOCK_PROCESS_CPUTIME_ID);
  for (int frame = 0; frame < frames; ++frame) next();
  std::printf("1280 x 720 living room, %-20s %.0f frames a second, %.0f ms of processor each\n", name,
              1e3 * frames / (milliseconds() - start), (milliseconds(CLOCK_PROCESS_CPUTIME_ID) - work) / frames);
}

/// The whole window, with a viewport of 1280 x 720, while the actor is simulated in a furnished room.
void time_live(Session& session, MainWindow& window, const char* name) {
  constexpr int kSeconds = 6;
  Viewport& viewport = window.viewport();
  session.open(project_of(read_scene(assets_folder() / "scenes/living_room.json"), {}), {});
  session.recorder.set_autoplay(true);
  viewport.frame_scene();
  window.resize(window.size() + QSize(1280, 720) - viewport.size());
  wait_for_picture(viewport, [&] { return session.transport.frame() > 60; });
  const int first = session.transport.frame();
  const double start = milliseconds();
  int pictures = 0;
  wait_for_picture(viewport, [&] {
    ++pictures;
    return milliseconds() - start > 1e3 * kSeconds;
  });
  const double seconds = 1e-3 * (milliseconds() - start);
  std::printf("%d x %d living room, %-20s %.1f frames a second (aim: 30), %.2f x real time, %s quality\n",
              viewport.width(), viewport.height(), name, pictures / seconds,
              (session.transport.frame() - first) / seconds / kTakeFps,
              std::array{"lowest", "low", "medium", "high"}[static_cast<std::size_t>(viewport.canvas().quality())]);
}

double resident_megabytes() {
  QFile pages("/proc/self/statm");
  pages.open(QFile::ReadOnly);
  return pages.readAll().split(' ').value(1).toDouble() * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

/// Scrolls through every action with nothing cached: at first while the actor is live, and then a page at a time, as
/// fast as the thumbnails come.
void time_browser(Session& session, MainWindow& window) {
  auto& grid = dynamic_cast<ActionGrid&>(*window.findChild<QListWidget*>("actions"));
  QTabWidget* tabs = window.findChild<QTabWidget*>("work");
  const double before = resident_megabytes();
  for (int tab = 0; tab < tabs->count(); ++tab) {
    if (tabs->widget(tab)->isAncestorOf(&grid)) tabs->setCurrentIndex(tab);
  }
  QScrollBar& bar = *grid.verticalScrollBar();
  QTimer paging;
  QObject::connect(&paging, &QTimer::timeout, &bar, [&bar] { bar.triggerAction(QScrollBar::SliderPageStepAdd); });
  paging.start(500);
  time_live(session, window, "live with thumbnails");
  paging.stop();
  session.transport.pause();
  const double start = milliseconds();
  for (int row = 0; row < grid.count(); ++row) {
    grid.scrollToItem(grid.item(row), QListWidget::PositionAtTop);
    while (!grid.has_thumbnail(row)) QTest::qWait(5);
  }
  std::printf("%-44s %.0f MB more (aim: 150), in %.0f s\n", "Scrolling through all the actions",
              resident_megabytes() - before, 1e-3 * (milliseconds() - start));
  tabs->setCurrentIndex(0);
}

/// The recorded take over and over for an hour, in a furnished room, with a segment every three seconds.
Project hour_of(const Take& recorded) {
  Project project = project_of(read_scene(assets_folder() / "scenes/living_room.json"), {});
  Take& take = project.takes.front();
  Moment moment;
  for (const Prop& prop : take.scene.props) moment.props.push_back({prop, placement(prop)});
  for (int frame = 0; frame <= 3600 * static_cast<int>(kTakeFps); ++frame) {
    moment.pose = recorded.motion.poses[frame % recorded.frames()];
    moment.segments.clear();
    if (frame % 90 == 89) {
      moment.segments = {{frame, recorded.segments.back().step, frame - 89, frame, Segment::Outcome::Done, {}}};
    }
    append(take, moment);
  }
  return project;
}

void time_seeks(Session& session, MainWindow& window) {
  auto* timeline = window.findChild<QWidget*>("timeline");
  QImage canvas(timeline->size(), QImage::Format_RGB32);
  Random random(2);
  std::vector<double> prepared;
  std::vector<double> shown;
  for (int i = 0; i < 60; ++i) {
    const double start = milliseconds();
    session.transport.seek(random.below(session.project.last_frame()));
    (void)compose(session, window.viewport().camera(), {});
    timeline->render(&canvas);
    const double middle = milliseconds();
    wait_for_picture(window.viewport(), [] { return true; });
    prepared.push_back(middle - start);
    shown.push_back(milliseconds() - middle);
  }
  print_spread("Seek in an hour, before drawing (aim: 16)", prepared);
  print_spread("Drawing the window after it", shown);
}

void run_benchmarks() {
  Session session(load_models_and_body(), {});
  {
    MainWindow window(session);
    window.show();
    session.recorder.record();
    wait_for_picture(window.viewport(), [&] { return session.project.take().frames() > 0; });
    std::printf("%-44s %.0f ms, %.0f MB (aim: 2000, 400); %.0f ms of processor\n",
                "Start to the first simulated frame on screen", milliseconds() - process_start(), peak_megabytes(),
                milliseconds(CLOCK_PROCESS_CPUTIME_ID));
    time_prompts(session, window);
    time_live(session, window, "live");
    time_browser(session, window);
    session.open(hour_of(session.project.take()), {});
    window.viewport().frame_scene();
    time_seeks(session, window);
    std::printf("%-44s %.0f MB (aim: 500)\n", "Peak memory with the hour open", peak_megabytes());
  }
  Viewport viewport(session);
  viewport.resize(1280, 720);
  viewport.frame_scene();
  viewport.show();
  for (const auto& [name, quality] : {std::pair{"lowest", Quality::Lowest},
                                      {"low", Quality::Low},
                                      {"medium", Quality::Medium},
                                      {"high", Quality::High}}) {
    viewport.canvas().set_quality(quality);
    time_frames(session, viewport, name, 30);
  }
}

}  // namespace
}  // namespace understudy

int main(int /*argc*/, char** argv) {
  const QTemporaryDir home;
  qputenv("XDG_CONFIG_HOME", home.filePath("config").toLocal8Bit());
  // Rehearsals are made afresh, but the driver keeps its compiled shaders, as on any start but the first.
  if (qEnvironmentVariableIsEmpty("MESA_SHADER_CACHE_DIR"))
    qputenv("MESA_SHADER_CACHE_DIR",
            qEnvironmentVariable("XDG_CACHE_HOME", QDir::homePath() + "/.cache").toLocal8Bit());
  qputenv("XDG_CACHE_HOME", home.filePath("cache").toLocal8Bit());
  qputenv("XDG_DATA_HOME", home.filePath("data").toLocal8Bit());
  const understudy::Application application(argv[0]);
  application.require_opengl();
  understudy::run_benchmarks();
}
