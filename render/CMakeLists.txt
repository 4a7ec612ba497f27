find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(glm REQUIRED)
find_package(PNG REQUIRED)

# The shaders are compiled into the program as a table of names and texts.
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shaders})
set(table "")
foreach(shader IN LISTS shaders)
  get_filename_component(name ${shader} NAME)
  file(READ ${shader} text)
  string(APPEND table "{\"${name}\", R\"glsl(${text})glsl\"},\n")
endforeach()
file(CONFIGURE OUTPUT shader_table.inc CONTENT "@table@" @ONLY)

understudy_library(understudy_render understudy_figure understudy_take)
target_include_directories(understudy_render PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(understudy_render PRIVATE GL_GLEXT_PROTOTYPES EGL_NO_X11)
target_link_libraries(understudy_render PRIVATE OpenGL::OpenGL OpenGL::EGL glm::glm PNG::PNG)
