about: Lee's generic dead leaves
data: natural
models: [{name: dead_leaves}]
size: [1024, 1536]
count: 48
