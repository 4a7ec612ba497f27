find_package(PNG REQUIRED)
understudy_test(render_test understudy_render PNG::PNG)
