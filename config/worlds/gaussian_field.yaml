about: A Gaussian field with the spectrum 1/f²
data: natural
models: [{name: gaussian}]
size: [1024, 1536]
count: 48
