out vec4 pixel;

// Multiplies what is already drawn.
void main() { pixel = vec4(vec3(kShadowShade), 1.0); }
