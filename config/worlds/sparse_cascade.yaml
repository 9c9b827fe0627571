about: A cascade with a tenth of the paper's pulses, through a camera with blur and noise
data: natural
models: [{name: cascade, tau2: -0.05, density: 0.1, outer: 1024}]
size: [1024, 1536]
count: 48
camera: {blur: 0.6, noise: 0.02}
