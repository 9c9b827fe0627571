about: A Brownian surface, whose difference function is linear
data: natural
models: [{name: brownian}]
size: [1024, 1536]
count: 48
