in vec4 shade;

out vec4 pixel;

void main() { pixel = shade * vec4(painted(), 1.0); }
