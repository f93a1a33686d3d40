log: { prefix: '100%% ' }
