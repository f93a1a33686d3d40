parameters: { hosts: [a, b], url: 'smtp://%hosts%' }
