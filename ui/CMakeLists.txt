find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets OpenGL)

understudy_library(understudy_ui understudy_refine understudy_gaits understudy_export understudy_scenefile understudy_render
                   Qt6::Widgets Qt6::OpenGL Threads::Threads)
target_compile_definitions(understudy_ui PUBLIC QT_NO_KEYWORDS PRIVATE UNDERSTUDY_VERSION="${PROJECT_VERSION}")
# The work is done in core and render; here a shorter build is worth more than faster code.
target_compile_options(understudy_ui PRIVATE $<$<CONFIG:Release>:-O1>)
if(NOT CMAKE_UNITY_BUILD)
  target_precompile_headers(understudy_ui PRIVATE <QtWidgets> <QOpenGLWindow> <condition_variable> <deque> <thread>)
  # Most of each file's time goes into the same templates, so even a development build takes several at once.
  set_target_properties(understudy_ui PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
endif()
